/*
 * phrase.h
 *	  Lists of words in messages.
 */
#ifndef VASSIGN_PHRASE_H
#define VASSIGN_PHRASE_H

#include "nodes/pg_list.h"

/* "a, b and c", from C strings; "none" for NIL. */
extern char *phrase_list(const List *words);

#endif /* VASSIGN_PHRASE_H */
