/*
 * cases.c
 *	  Reads problems back as problem_print() writes them, without the "#".
 *
 * A case is a line with its name, the problem, and an empty line.  Brute force knows its
 * answers.
 */
#include <stdlib.h>
#include <string.h>

#include "cases.h"

#define MAX_LINE 8192

static bool
starts_with(const char *line, const char *word)
{
	return strncmp(line, word, strlen(word)) == 0;
}

/* Passes over words and punctuation to the next number, which may be "nan". */
static char *
find_number(char *text)
{
	while (*text != '\0' && strchr("-0123456789", *text) == NULL &&
		   !starts_with(text, " nan"))
		text++;
	REQUIRE(*text != '\0', "a number is missing");
	return text;
}

static int64_t
read_whole(char **text)
{
	return strtoll(find_number(*text), text, 10);
}

static double *
read_values(char *text, int count)
{
	double *values = NEW(double, count);

	for (int i = 0; i < count; i++)
		values[i] = strtod(find_number(text), &text);
	return values;
}

static int64_t *
read_capacities(char *text, int count)
{
	int64_t *capacities = NEW(int64_t, count);

	for (int i = 0; i < count; i++)
		capacities[i] = read_whole(&text);
	return capacities;
}

static void
read_heading(Problem *problem, char *line)
{
	problem->n_workers = (int) read_whole(&line);
	problem->n_jobs = (int) read_whole(&line);
	problem->rows = NEW(Row, read_whole(&line));
	problem->n_costs = (int) read_whole(&line);
	for (VaGoal goal = VA_GOAL_MINMAX; goal <= VA_GOAL_BOTTLENECK; goal++)
		if (strstr(line, goal_names[goal]) != NULL)
			problem->goal = goal;
	problem->maximize = strstr(line, "maximize") != NULL;
	problem->allow_partial = strstr(line, "allow_partial") != NULL;
}

static void
read_line(Problem *problem, char *line)
{
	if (problem->rows == NULL)
		read_heading(problem, line);
	else if (starts_with(line, "worker_capacity"))
		problem->worker_capacity = read_capacities(line, problem->n_workers);
	else if (starts_with(line, "job_capacity"))
		problem->job_capacity = read_capacities(line, problem->n_jobs);
	else if (starts_with(line, "unassigned_cost"))
		problem->unassigned_cost = read_values(line, problem->n_costs);
	else if (starts_with(line, "weights"))
		problem->weights = read_values(line, problem->n_costs);
	else if (starts_with(line, "offsets"))
		problem->offsets = read_values(line, problem->n_costs);
	else if (starts_with(line, "budgets"))
		problem->budgets = read_values(line, problem->n_costs);
	else
	{
		Row *row = &problem->rows[problem->n_rows++];

		row->worker = (int32_t) read_whole(&line);
		row->job = (int32_t) read_whole(&line);
		row->costs = read_values(line, problem->n_costs);
	}
}

Problem *
case_read(FILE *file, const char **name)
{
	Problem *problem = NEW(Problem, 1);
	char *title = NEW(char, MAX_LINE);
	char line[MAX_LINE];

	set_activity("reading a case");
	if (fgets(title, MAX_LINE, file) == NULL)
		return NULL;
	title[strcspn(title, "\n")] = '\0';
	*name = title;
	while (fgets(line, MAX_LINE, file) != NULL && line[0] != '\n')
		read_line(problem, line + strspn(line, " "));
	return problem;
}
