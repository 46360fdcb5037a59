/*
 * labels.c
 *	  Numbering labels as keys are, and listing the groups that the core would not see.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "labels.h"

#define FIRST_ROOM 16

void
labels_init(Labels *labels, Host *host, Layout *layout)
{
	*labels = (Labels){.host = host, .layout = layout};
	if (layout->n_attributes > 0)
		labels->sets = host_alloc(host, layout->n_attributes, sizeof(KeySet));
	for (int a = 0; a < layout->n_attributes; a++)
		if (layout->attributes[a].is_label)
			keyset_init(&labels->sets[a], &layout->attributes[a].label_type, host);
}

void
labels_note_forbidden(Labels *labels, const int32 keys[2], const double *attributes)
{
	size_t size = labels->n_by * sizeof(int32);

	if (labels->n_forbidden == labels->room)
	{
		size_t old_room = labels->room;

		if (labels->room == VA_MAX_PAIRS)
			host_refuse();
		labels->room = Min(Max(2 * labels->room, FIRST_ROOM), VA_MAX_PAIRS);
		labels->forbidden = host_resize(labels->host, labels->forbidden, old_room * size,
										labels->room * size);
	}

	int32 *ids = labels->forbidden + (size_t) labels->n_forbidden * labels->n_by;
	bool has_null = false;

	for (int i = 0; i < labels->n_by; i++)
	{
		ids[i] = labels->by[i] < 0 ? keys[labels->by[i] == VA_JOB]
								   : (int32) attributes[labels->by[i]];
		has_null |= ids[i] < 0;
	}
	labels->n_forbidden += !has_null && (labels->n_forbidden == 0 ||
										 memcmp(ids, ids - labels->n_by, size) != 0);
}

KeyOrder *
labels_sort(const Labels *labels)
{
	int count = labels->layout->n_attributes;
	KeyOrder *orders =
		count > 0 ? host_alloc_zeroed(labels->host, count, sizeof(KeyOrder)) : NULL;

	for (int a = 0; a < count; a++)
		if (labels->layout->attributes[a].is_label)
			orders[a] = keyset_sort(&labels->sets[a]);
	return orders;
}

VaGroups *
labels_totals_by(const Labels *labels, const KeyOrder keys[2], const KeyOrder *orders)
{
	if (labels->n_by == 0)
		return NULL;

	VaGroups *groups = host_alloc(labels->host, 1, sizeof(VaGroups));
	int first = labels->by[0];
	int32 count = labels->n_by > 1 ? labels->n_forbidden
				  : first < 0      ? keys[first == VA_JOB].count
								   : orders[first].count;
	size_t length = (size_t) count * labels->n_by;
	int32 *ranks = host_alloc(labels->host, length, sizeof(int32));

	for (size_t i = 0; i < length; i++)
	{
		int by = labels->by[i % labels->n_by];
		const int32 *rank_of_id = by < 0 ? keys[by == VA_JOB].ranks : orders[by].ranks;

		CHECK_FOR_INTERRUPTS();
		ranks[i] = labels->n_by == 1 ? (int32) i
				   : rank_of_id      ? rank_of_id[labels->forbidden[i]]
									 : labels->forbidden[i];
	}
	*groups = (VaGroups){
		.n_by = labels->n_by, .by = labels->by, .count = count, .ranks = ranks};
	return groups;
}
