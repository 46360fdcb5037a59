/*
 * cases.h
 *	  Problems that are kept in a file because random ones rarely resemble them.
 */
#ifndef CASES_H
#define CASES_H

#include <stdio.h>

#include "problem.h"

/* The next case and its name, in scratch memory; NULL at the end of the file. */
extern Problem *case_read(FILE *file, const char **name);

#endif /* CASES_H */
