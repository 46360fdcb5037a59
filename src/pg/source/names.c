/*
 * names.c
 *	  A name matches exactly, or else the one column that differs only in case.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"
#include "utils/formatting.h"

#include "names.h"
#include "pg/base/phrase.h"

static char *
fold_case(const char *name)
{
	return str_tolower(name, strlen(name), DEFAULT_COLLATION_OID);
}

List *
names_list(const Source *source, const bool *except)
{
	List *names = NIL;

	for (int place = 0; place < source->n_columns; place++)
		if (!except || !except[place])
			names = lappend(names, psprintf("\"%s\"", source->columns[place].name));
	return names;
}

static List *
places_named(const Source *source, const char *name, bool any_case)
{
	const char *wanted = any_case ? fold_case(name) : name;
	List *places = NIL;

	for (int place = 0; place < source->n_columns; place++)
	{
		const char *own = source->columns[place].name;

		if (strcmp(any_case ? fold_case(own) : own, wanted) == 0)
			places = lappend_int(places, place);
	}
	return places;
}

bool
names_exist(const Source *source, const char *name)
{
	return places_named(source, name, true) != NIL;
}

int
names_find(const Source *source, const char *option, const char *name)
{
	List *places = places_named(source, name, false);

	if (list_length(places) > 1)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
				errmsg("%s has several columns named \"%s\"", source->label, name),
				errhint("Give them different names with AS."));
	if (places == NIL)
		places = places_named(source, name, true);
	if (list_length(places) != 1)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("column \"%s\" named in %s does not exist", name, option),
				errdetail("The columns of %s are %s.", source->label,
						  phrase_list(names_list(source, NULL))),
				places
					? errhint("Several differ from it only in case; write one exactly.")
					: 0);
	return linitial_int(places);
}
