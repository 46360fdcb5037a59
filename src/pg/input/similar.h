/*
 * similar.h
 *	  Finding keys that differ only in letter case or in outer blanks.
 */
#ifndef VASSIGN_SIMILAR_H
#define VASSIGN_SIMILAR_H

#include "pg/base/keys.h"

typedef struct SimilarKeys
{
	const KeyOrder *keys;
	Host *host;
	size_t n_slots;
	KeySlot *slots; /* NULL unless they are strings of another collation than "C" */
	Oid collation;  /* for folding case, once one is needed */
	bool has_pair;  /* of similar keys among them */
	int32 pair[2];  /* the ranks of the first */
} SimilarKeys;

extern SimilarKeys similar_keys_index(const KeyOrder *keys, Host *host);
extern void similar_keys_free(SimilarKeys *index);

/* The rank of a key that is similar to the text, or -1.  It allocates. */
extern int32 similar_keys_find(SimilarKeys *index, const char *text);

#endif /* VASSIGN_SIMILAR_H */
