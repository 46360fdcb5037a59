/*
 * side.h
 *	  The two sides of a problem, for code that treats them alike.
 */
#ifndef VASSIGN_SIDE_H
#define VASSIGN_SIDE_H

typedef enum Side
{
	WORKER,
	JOB,

	/* Those of a source of parts. */
	BIN = WORKER,
	PART = JOB
} Side;

static inline Side
other_side(Side side)
{
	return side == WORKER ? JOB : WORKER;
}

static inline const char *
side_name(Side side)
{
	return side == WORKER ? "worker" : "job";
}

#endif /* VASSIGN_SIDE_H */
