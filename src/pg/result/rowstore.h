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

/* Checks that the source's rows can be returned as this type. */
extern RowStore *rowstore_create(const Source *source, TupleDesc type);
extern void rowstore_add(RowStore *store, TupleTableSlot *slot);

/* Keeps just the chosen rows, which are then numbered in the order given. */
extern void rowstore_choose(RowStore *store, const VaAssignment *chosen, Host *host);

/* Puts a chosen row into a result row: as its columns, or as one composite value. */
extern void rowstore_put_columns(RowStore *store, int32 number, Row *row);
extern void rowstore_put_value(RowStore *store, int32 number, Row *row);

#endif /* VASSIGN_ROWSTORE_H */
