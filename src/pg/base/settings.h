/*
 * settings.h
 *	  The extension's configuration parameters.
 */
#ifndef VASSIGN_SETTINGS_H
#define VASSIGN_SETTINGS_H

#define MAX_MEMORY_NAME "vassign.max_memory"

extern int max_memory_kb;
extern int progress_interval_ms;
extern int use_simd;

extern void settings_define(void);

/* A bit for each part that vassign.disable names. */
extern uint32 settings_disabled_parts(void);

#endif /* VASSIGN_SETTINGS_H */
