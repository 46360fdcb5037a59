/*
 * kit_messages.h
 *	  Telling the user what became of the parts.
 */
#ifndef VASSIGN_KIT_MESSAGES_H
#define VASSIGN_KIT_MESSAGES_H

#include "pg/problem/problem.h"

/* Sends the notices, and raises an error unless there is an answer. */
extern void kit_report(const Problem *problem, const VaKits *kits);

#endif /* VASSIGN_KIT_MESSAGES_H */
