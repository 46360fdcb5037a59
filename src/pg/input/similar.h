/*
 * similar.h
 *	  Finding keys that differ only in letter case or in outer blanks.
 */
#ifndef VASSIGN_SIMILAR_H
#define VASSIGN_SIMILAR_H

#include "pg/base/keys.h"

/* Gives the ranks of two such keys.  Keys of the collation "C" have none. */
extern bool similar_keys_find(const KeyOrder *keys, Host *host, int32 ranks[2]);

#endif /* VASSIGN_SIMILAR_H */
