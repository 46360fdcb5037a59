/*
 * phrase.h
 *	  Lists of words in messages.
 */
#ifndef VASSIGN_PHRASE_H
#define VASSIGN_PHRASE_H

#include "nodes/pg_list.h"

/* "a, b and c", from C strings; "none" for NIL. */
extern char *phrase_list(const List *words);

/* The same with "or". */
extern char *phrase_choice(const List *words);

/* A copy, cut short if it would swamp a message. */
extern char *phrase_clip(const char *text, int most_bytes);

#endif /* VASSIGN_PHRASE_H */
