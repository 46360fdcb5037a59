/*
 * options_table.h
 *	  The table of options, shared by their two syntaxes.
 */
#ifndef VASSIGN_OPTIONS_TABLE_H
#define VASSIGN_OPTIONS_TABLE_H

#include "options.h"

/* Each kind has one SQL type, and one type of field in Options. */
typedef enum OptionKind
{
	OPTION_TEXT,     /* text, const char * */
	OPTION_COLUMNS,  /* text[], List * */
	OPTION_GROUPING, /* the same, but it may be empty */
	OPTION_SOURCES,  /* the same, of sources */
	OPTION_PARAMS,   /* the same, of any texts or NULLs */
	OPTION_COUNT,    /* integer, int */
	OPTION_CAPACITY, /* text, Capacity */
	OPTION_FLAG,     /* boolean, bool */
	OPTION_CHOICE,   /* text, int */
	OPTION_VECTOR,   /* float8[], Vector */
	OPTION_BUDGETS,  /* the same, but elements may be NULL or infinite */
	OPTION_DURATION, /* interval, double */
	OPTION_FRACTION, /* float8, double */
	OPTION_OBJECTIVE /* float8, Vector */
} OptionKind;

typedef struct Option
{
	const char *name; /* NULL ends the table */
	OptionGroup group;
	OptionKind kind;
	size_t offset;              /* of its field */
	const char *const *choices; /* by value; NULL ends them */
} Option;

#define FIELD(name) offsetof(Options, name)

extern const Option option_table[];
extern const Options default_options;

#define bad_option(...)                                                                  \
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), __VA_ARGS__)

/* Refuses an array with more elements than there can be costs. */
extern void option_check_length(const char *name, int length);

/* A number, a range, or else a source. */
extern Capacity option_parse_capacity(const char *name, const char *text,
									  bool has_quantities);

/* Checks a value of the option's SQL type, and stores it. */
extern void option_set(Options *options, const Option *option, Datum value, bool isnull);

/* Sets those of these groups, from the arguments that start at the first. */
extern void options_read_arguments(Options *options, FunctionCallInfo fcinfo, int first,
								   int groups);

/* Checks the options against each other, once all are set. */
extern void options_finish(Options *options);

#endif /* VASSIGN_OPTIONS_TABLE_H */
