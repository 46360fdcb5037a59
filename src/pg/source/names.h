/*
 * names.h
 *	  Finding a source's column by the name that the user gave.
 */
#ifndef VASSIGN_NAMES_H
#define VASSIGN_NAMES_H

#include "source.h"

/* Its place.  "option" says where the name was given, for the error if there is none. */
extern int names_find(const Source *source, const char *option, const char *name);

/* The names in quotes; all of them if "except" is NULL. */
extern List *names_list(const Source *source, const bool *except);

/* Would names_find() have anything to choose from? */
extern bool names_exist(const Source *source, const char *name);

#endif /* VASSIGN_NAMES_H */
