/*
 * rowstore.h
 *	  Keeping the source's rows until it is known which of them to return.
 */
#ifndef VASSIGN_ROWSTORE_H
#define VASSIGN_ROWSTORE_H

#include "call.h"
#include "pg/base/host.h"
#include "pg/source/source.h"

typedef struct RowStore RowStore;

/* Checks that the source's rows can be returned as the call's row type. */
extern RowStore *rowstore_create(const Source *source, const Call *call);
extern void rowstore_add(RowStore *store, TupleTableSlot *slot);

/* Adds the chosen rows to the call's result in the order given, and ends the store. */
extern void rowstore_return(RowStore *store, const VaAssignment *chosen, Host *host,
							Call *call);

#endif /* VASSIGN_ROWSTORE_H */
