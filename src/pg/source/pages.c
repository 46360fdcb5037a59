/*
 * pages.c
 *	  Reading ahead of a sequential scan, to the end of its page.
 *
 * The executor spends far more on handing a row over than on finding it.  So it hands
 * over only the first of each page.  By then the heap's scan has pinned the page, and
 * listed the tuples that the snapshot sees, with all serializable checks.  The others are
 * taken from that list, and the scan's place in it is moved on.  Privileges, hooks and
 * inheritance stay the executor's business, and the scan's own filter, row security
 * included, is run on each.
 */
#include "postgres.h"

#include "access/heapam.h"
#include "access/htup_details.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "deform.h"
#include "pages.h"

struct Pages
{
	PlanState *plan;
	int n_columns;
	MemoryContext memory; /* of what is known about the present scan */
	SeqScanState *scan;
	Deformer *deformer; /* NULL if that scan does not qualify */
	HeapTupleHeader tuples[MaxHeapTuplesPerPage];
};

Pages *
pages_create(PlanState *plan, int n_columns)
{
	/* EXPLAIN ANALYZE, by way of auto_explain, should count every row. */
	if (!(IsA(plan, SeqScanState) || IsA(plan, AppendState)) || plan->instrument)
		return NULL;

	Pages *pages = palloc0(sizeof(Pages));

	pages->plan = plan;
	pages->n_columns = n_columns;
	pages->memory = AllocSetContextCreate(CurrentMemoryContext, "vassign pages",
										  ALLOCSET_DEFAULT_SIZES);
	return pages;
}

/* The scan that has returned the last row as it is, or NULL. */
static SeqScanState *
present_scan(PlanState *plan)
{
	if (IsA(plan, AppendState))
	{
		const AppendState *append = (AppendState *) plan;

		if (append->as_nasyncplans > 0 || append->as_whichplan < 0 ||
			append->as_whichplan >= append->as_nplans)
			return NULL;
		plan = append->appendplans[append->as_whichplan];
	}
	return IsA(plan, SeqScanState) ? (SeqScanState *) plan : NULL;
}

/* It must scan a heap by pages, and return nothing but its columns. */
static Deformer *
deformer_for(const SeqScanState *scan, int n_columns)
{
	Relation relation = scan->ss.ss_currentRelation;
	const List *targets = scan->ss.ps.plan->targetlist;
	int *attributes = palloc(n_columns * sizeof(int));

	if (relation->rd_tableam != GetHeapamTableAmRoutine() ||
		scan->ss.ps.plan->parallel_aware ||
		!(scan->ss.ss_currentScanDesc->rs_flags & SO_ALLOW_PAGEMODE) ||
		list_length(targets) != n_columns)
		return NULL;
	for (int i = 0; i < n_columns; i++)
	{
		const Expr *value = list_nth_node(TargetEntry, targets, i)->expr;

		while (IsA(value, RelabelType))
			value = ((const RelabelType *) value)->arg;
		if (!IsA(value, Var) || ((const Var *) value)->varattno <= 0)
			return NULL;
		attributes[i] = ((const Var *) value)->varattno - 1;
	}
	return deformer_create(RelationGetDescr(relation), attributes, n_columns);
}

/*
 * Makes the tuple the scan's present one, as the heap would, and runs the filter on it.
 */
static bool
passes_filter(SeqScanState *scan, Page page, OffsetNumber offset)
{
	HeapScanDesc heap = (HeapScanDesc) scan->ss.ss_currentScanDesc;
	ExprContext *context = scan->ss.ps.ps_ExprContext;
	ItemId item = PageGetItemId(page, offset);

	CHECK_FOR_INTERRUPTS();
	heap->rs_ctup.t_data = (HeapTupleHeader) PageGetItem(page, item);
	heap->rs_ctup.t_len = ItemIdGetLength(item);
	ItemPointerSet(&heap->rs_ctup.t_self, heap->rs_cblock, offset);
	ResetExprContext(context);
	context->ecxt_scantuple = ExecStoreBufferHeapTuple(
		&heap->rs_ctup, scan->ss.ss_ScanTupleSlot, heap->rs_cbuf);
	return ExecQual(scan->ss.ps.qual, context);
}

/* A tuple from before a column was added ends the list, and is left to the executor. */
static int
list_tuples(Pages *pages)
{
	SeqScanState *scan = pages->scan;
	HeapScanDesc heap = (HeapScanDesc) scan->ss.ss_currentScanDesc;
	Page page = BufferGetPage(heap->rs_cbuf);
	int n_needed = deformer_n_attributes(pages->deformer);
	bool has_filter = scan->ss.ps.qual != NULL;
	int first = (int) heap->rs_cindex + 1;
	int end = (int) heap->rs_ntuples;
	int next = first;
	int count = 0;

	for (; next < end; next++)
	{
		OffsetNumber offset = heap->rs_vistuples[next];
		HeapTupleHeader tuple =
			(HeapTupleHeader) PageGetItem(page, PageGetItemId(page, offset));

		if (unlikely(HeapTupleHeaderGetNatts(tuple) < n_needed))
			break;
		if (!has_filter || passes_filter(scan, page, offset))
			pages->tuples[count++] = tuple;
	}
	heap->rs_cindex = next - 1;
	for (int i = first; i < next; i++)
		pgstat_count_heap_getnext(scan->ss.ss_currentRelation);
	return count;
}

const Batch *
pages_take_rest(Pages *pages)
{
	SeqScanState *scan = present_scan(pages->plan);

	if (scan && scan != pages->scan)
	{
		MemoryContext outer = MemoryContextSwitchTo(pages->memory);

		MemoryContextReset(pages->memory);
		pages->scan = scan;
		pages->deformer = deformer_for(scan, pages->n_columns);
		MemoryContextSwitchTo(outer);
	}

	int count = scan && pages->deformer ? list_tuples(pages) : 0;

	pages->plan->state->es_processed += count;
	return count > 0 ? deformer_run(pages->deformer, pages->tuples, count) : NULL;
}
