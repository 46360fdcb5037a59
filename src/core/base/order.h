/*
 * order.h
 *	  Sorting and selection that can be cancelled and give the same result on
 *	  every platform, and the priority queue of the shortest-path searches.
 */
#ifndef VA_ORDER_H
#define VA_ORDER_H

#include "env.h"

typedef bool (*Precedes)(const void *context, int32_t a, int32_t b);

/* Stable.  A NULL precedes sorts the items by their own values. */
extern void sort_items(Env *env, int32_t *items, int32_t count, Precedes precedes,
					   const void *context);

/* For items that are places in an array of doubles, which is the context. */
extern bool higher_precedes(const void *context, int32_t a, int32_t b);

/* Puts records in this order of their places. */
extern void reorder_records(Env *env, void *records, size_t size, const int32_t *order,
							int32_t count);

/* Stable.  The records are the context of precedes. */
extern void sort_records(Env *env, void *records, size_t size, int32_t count,
						 Precedes precedes);

/* The value that sorting would put at this place.  No larger one is left before it. */
extern double select_value(Env *env, double *values, int32_t count, int32_t place);

/*
 * Turns the sizes in first[1 .. count] into the starts of consecutive groups,
 * shifted by one: filling group g at first[g + 1]++ leaves it between first[g]
 * and first[g + 1].
 */
extern void open_groups(Env *env, int32_t *first, int32_t count);

/* Turns marks into new numbers, or -1, and returns how many there are. */
static inline int32_t
number_marked(int32_t *marks, int32_t count)
{
	int32_t n_marked = 0;

	for (int32_t i = 0; i < count; i++)
	{
		bool marked = marks[i] != 0;

		marks[i] = marked ? n_marked : -1;
		n_marked += marked;
	}
	return n_marked;
}

typedef struct QueueEntry
{
	double key;
	int32_t item;
} QueueEntry;

/* A binary min-heap.  An item may be in it more than once. */
static inline void
heap_insert(QueueEntry *heap, int32_t size, QueueEntry entry)
{
	while (size > 0 && entry.key < heap[(size - 1) / 2].key)
	{
		heap[size] = heap[(size - 1) / 2];
		size = (size - 1) / 2;
	}
	heap[size] = entry;
}

static inline void
heap_replace_top(QueueEntry *heap, int32_t size, QueueEntry entry)
{
	int32_t hole = 0;

	for (int32_t child = 1; child < size; child = 2 * hole + 1)
	{
		child += child + 1 < size && heap[child + 1].key < heap[child].key;
		if (heap[child].key >= entry.key)
			break;
		heap[hole] = heap[child];
		hole = child;
	}
	heap[hole] = entry;
}

/* A heap that grows.  Zero it to start, and env_free() its entries to end. */
typedef struct Queue
{
	QueueEntry *entries;
	int32_t size;
	int32_t capacity;
} Queue;

static inline void
queue_push(Env *env, Queue *queue, double key, int32_t item)
{
	if (queue->size == queue->capacity)
	{
		queue->capacity += queue->capacity / 2 + 64;
		RESERVE(env, queue->entries, queue->capacity);
	}
	heap_insert(queue->entries, queue->size++, (QueueEntry){key, item});
}

static inline QueueEntry
queue_pop(Queue *queue)
{
	QueueEntry top = queue->entries[0];

	queue->size--;
	heap_replace_top(queue->entries, queue->size, queue->entries[queue->size]);
	return top;
}

#endif /* VA_ORDER_H */
