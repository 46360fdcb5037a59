/*
 * main.c
 *	  Runs the seeded suites, and prints TAP.
 *
 * usage: core-test [-p PERCENT] [SUITE [FIRST_SEED [COUNT]]]
 *
 * -p scales the number of seeds in each suite.  SUITE is a name, or "all";
 * the suite "cases" is the problems in cases.txt, in the current directory.
 * FIRST_SEED without COUNT runs that one seed, and prints its problem.
 */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cases.h"
#include "suites.h"

#define FUZZ_BYTES 512
#define MAX_FAILURES_SHOWN 2
#define SEEDS_FOR_A_CASE 8 /* enough for check_everything() to make each choice */

static char crash_message[128];

/* A failed assertion or a sanitizer ends the run, which must still name its seed. */
static void
on_crash(int signal_number)
{
	if (write(STDOUT_FILENO, crash_message, strlen(crash_message)) < 0)
		_exit(EXIT_FAILURE);
	_exit(128 + signal_number);
}

static Problem *
make_problem(const Suite *suite, long seed)
{
	Random random = {.state = (uint64_t) seed};
	uint8_t *bytes;

	for (const char *c = suite->name; *c != '\0'; c++)
		random.state = random.state * 1000003 + (uint64_t) *c;
	if (suite->recipe.max_costs > 0)
		return generate(&random, &suite->recipe);
	bytes = NEW(uint8_t, FUZZ_BYTES);
	for (int i = 0; i < FUZZ_BYTES; i++)
		bytes[i] = (uint8_t) draw(&random, 0, 255);
	return problem_from_bytes(bytes, (size_t) draw(&random, 0, FUZZ_BYTES));
}

/* Returns the number of seeds that failed. */
static long
run_suite(const Suite *suite, long first_seed, long count, bool verbose)
{
	long n_failed = 0;

	for (long seed = first_seed; seed < first_seed + count; seed++)
	{
		Problem *problem = make_problem(suite, seed);

		(void) snprintf(crash_message, sizeof(crash_message),
						"Bail out! core-test %s %ld\n", suite->name, seed);
		if (verbose)
			problem_print(problem);
		if (!passes(suite->check, problem) && n_failed++ < MAX_FAILURES_SHOWN)
		{
			printf("# core-test %s %ld: %s\n", suite->name, seed, last_failure());
			problem_shrink(problem, suite->check);
			printf("# at its smallest: %s\n", last_failure());
			problem_print(problem);
		}
		host_restart(false);
		scratch_clear();
	}
	return n_failed;
}

/* Prints a test for each case, and returns whether all pass. */
static bool
run_cases(int *n_run)
{
	FILE *file = fopen("cases.txt", "r");
	bool all_passed = true;
	const char *name;
	Problem *problem;

	REQUIRE(file != NULL, "cannot open cases.txt");
	while ((problem = case_read(file, &name)) != NULL)
	{
		bool passed = true;

		(void) snprintf(crash_message, sizeof(crash_message), "Bail out! %.100s\n", name);
		for (; passed && problem->seed < SEEDS_FOR_A_CASE; problem->seed++)
			passed = passes(check_everything, problem);
		printf("%s %d - %s\n", passed ? "ok" : "not ok", ++*n_run, name);
		if (!passed)
			printf("# %s\n", last_failure());
		all_passed &= passed;
	}
	(void) fclose(file);
	host_restart(false);
	scratch_clear();
	return all_passed;
}

static long
parse_number(const char *text)
{
	char *end;
	long number = strtol(text, &end, 10);

	REQUIRE(end != text && *end == '\0' && number >= 0, "\"%s\" is not a number", text);
	return number;
}

int
main(int argc, char **argv)
{
	static const int fatal_signals[] = {SIGABRT, SIGSEGV, SIGFPE, SIGILL, SIGTERM};
	bool is_scaled = argc > 2 && strcmp(argv[1], "-p") == 0;
	char **words = argv + (is_scaled ? 3 : 1);
	long n_words = argv + argc - words;
	const char *name = n_words > 0 ? words[0] : "all";
	long percent;
	long first_seed;
	long given_count;
	int n_run = 0;
	bool all_passed = true;

	set_activity("usage: core-test [-p PERCENT] [SUITE [FIRST_SEED [COUNT]]]");
	percent = is_scaled ? parse_number(argv[2]) : 100;
	first_seed = n_words > 1 ? parse_number(words[1]) : 1;
	given_count = n_words > 2 ? parse_number(words[2]) : 1;
	(void) setvbuf(stdout, NULL, _IOLBF, 0);
	for (int i = 0; i < LENGTH(fatal_signals); i++)
		(void) signal(fatal_signals[i], on_crash);

	printf("# kernels: %s\n", va_kernel_name(true));
	if (strcmp(name, "all") == 0 || strcmp(name, "cases") == 0)
		all_passed = run_cases(&n_run);
	for (const Suite *suite = suites; suite->name != NULL; suite++)
	{
		long count = n_words > 1 ? given_count : (suite->count * percent + 99) / 100;
		long n_failed;

		if (strcmp(name, "all") != 0 && strcmp(name, suite->name) != 0)
			continue;
		n_failed = run_suite(suite, first_seed, count, n_words == 2);
		printf("%s %d - %s: %ld of %ld seeds pass\n", n_failed == 0 ? "ok" : "not ok",
			   ++n_run, suite->name, count - n_failed, count);
		all_passed &= n_failed == 0;
	}
	REQUIRE(n_run > 0, "there is no suite \"%s\"", name);
	printf("1..%d\n", n_run);
	return all_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
