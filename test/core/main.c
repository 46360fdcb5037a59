/*
 * main.c
 *	  Runs the seeded suites, and prints TAP.
 *
 * usage: core-test [-p PERCENT] [SUITE [FIRST_SEED [COUNT]]]
 *
 * -p scales the number of seeds in each suite.  SUITE is a name, or "all".
 * FIRST_SEED without COUNT runs that one seed, and prints its problem.
 */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "checks.h"

#define FUZZ_BYTES 512
#define MAX_FAILURES_SHOWN 2

typedef struct Suite
{
	const char *name;
	long count;
	Check check;
	Recipe recipe; /* with no costs, the problem comes from bytes as the fuzzer's do */
} Suite;

#define PLAIN false, false
#define INPUT_OPTIONS true, false
#define ALL_OPTIONS true, true

static const Suite suites[] = {
	{"oracles",
	 500,
	 check_oracles,
	 {SHAPE_ANY_SMALL, VALUES_ANY_WHOLE, 2, 2, INPUT_OPTIONS}},
	{"one-cost", 1000, check_methods, {SHAPE_ANY_SMALL, VALUES_ANY, 1, 1, INPUT_OPTIONS}},
	{"square", 500, check_methods, {SHAPE_SQUARE, VALUES_UNIFORM, 2, 5, PLAIN}},
	{"rectangular", 500, check_methods, {SHAPE_RECTANGULAR, VALUES_UNIFORM, 2, 5, PLAIN}},
	{"sparse", 500, check_methods, {SHAPE_SPARSE, VALUES_UNIFORM, 1, 5, PLAIN}},
	{"capacities", 500, check_methods, {SHAPE_CAPACITIES, VALUES_UNIFORM, 1, 5, PLAIN}},
	{"negative", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_SIGNED, 1, 5, PLAIN}},
	{"tied", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_TIED, 1, 5, PLAIN}},
	{"coarse", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_COARSE, 2, 5, PLAIN}},
	{"opposed", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_OPPOSED, 2, 5, PLAIN}},
	{"cancelling", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_CANCELLING, 2, 6, PLAIN}},
	{"decimals",
	 500,
	 check_methods,
	 {SHAPE_ANY_SMALL, VALUES_DECIMAL, 1, 5, ALL_OPTIONS}},
	{"reals", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_REAL, 1, 5, ALL_OPTIONS}},
	{"stand-ins",
	 1000,
	 check_methods,
	 {SHAPE_ANY_SMALL, VALUES_STAND_INS, 1, 4, INPUT_OPTIONS}},
	{"magnitudes", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_MAGNITUDES, 1, 5, PLAIN}},
	{"scattered", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_SCATTERED, 1, 4, PLAIN}},
	{"near-2-53", 500, check_methods, {SHAPE_ANY_SMALL, VALUES_NEAR_2_53, 1, 4, PLAIN}},
	{"extremes",
	 500,
	 check_methods,
	 {SHAPE_ANY_SMALL, VALUES_EXTREME, 1, 3, INPUT_OPTIONS}},
	{"many-costs",
	 100,
	 check_methods,
	 {SHAPE_ANY_SMALL, VALUES_ANY_ORDINARY, 6, VA_MAX_COSTS, ALL_OPTIONS}},
	{"options",
	 3000,
	 check_methods,
	 {SHAPE_ANY_SMALL, VALUES_ANY_WHOLE, 1, 5, ALL_OPTIONS}},
	{"mixes", 3000, check_methods, {SHAPE_ANY_SMALL, VALUES_ANY, 1, 5, ALL_OPTIONS}},
	{"limits",
	 500,
	 check_limits,
	 {SHAPE_ANY_SMALL, VALUES_ANY_ORDINARY, 1, 5, ALL_OPTIONS}},
	{"tradeoff",
	 1000,
	 check_tradeoff,
	 {SHAPE_ANY_SMALL, VALUES_ANY_WHOLE, 2, 2, INPUT_OPTIONS}},
	{"tradeoff-mixes",
	 1000,
	 check_tradeoff,
	 {SHAPE_ANY_SMALL, VALUES_ANY, 2, 2, INPUT_OPTIONS}},
	{"invariance",
	 1000,
	 check_invariance,
	 {SHAPE_ANY_SMALL, VALUES_ANY, 1, 4, ALL_OPTIONS}},
	{"interrupts",
	 30,
	 check_interrupts,
	 {SHAPE_ANY_SMALL, VALUES_ANY_ORDINARY, 1, 3, ALL_OPTIONS}},
	{"bytes", 1000, check_everything, {0}},
	{"seven", 60, check_methods, {SHAPE_SEVEN, VALUES_ANY_ORDINARY, 3, 8, PLAIN}},
	{"medium", 30, check_methods, {SHAPE_MEDIUM, VALUES_ANY_WHOLE, 2, 2, ALL_OPTIONS}},
	{"medium-tradeoff",
	 20,
	 check_tradeoff,
	 {SHAPE_MEDIUM, VALUES_ANY_WHOLE, 2, 2, INPUT_OPTIONS}},
	{"banded", 30, check_methods, {SHAPE_BANDED, VALUES_UNIFORM, 2, 2, ALL_OPTIONS}},
	{"banded-limits",
	 20,
	 check_limits,
	 {SHAPE_BANDED, VALUES_UNIFORM, 2, 2, ALL_OPTIONS}},
	{"banded-tradeoff",
	 5,
	 check_tradeoff,
	 {SHAPE_BANDED, VALUES_UNIFORM, 2, 2, INPUT_OPTIONS}},
	{"large-one-cost",
	 100,
	 check_methods,
	 {SHAPE_LARGE, VALUES_ANY_ORDINARY, 1, 1, ALL_OPTIONS}},
	{"large", 30, check_methods, {SHAPE_LARGE, VALUES_ANY_ORDINARY, 2, 4, INPUT_OPTIONS}},
	{"large-options",
	 30,
	 check_methods,
	 {SHAPE_LARGE, VALUES_ANY_ORDINARY, 2, 3, ALL_OPTIONS}},
	{"large-invariance",
	 20,
	 check_invariance,
	 {SHAPE_LARGE, VALUES_ANY_ORDINARY, 1, 3, ALL_OPTIONS}},
};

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
	for (const Suite *suite = suites; suite < suites + LENGTH(suites); suite++)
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
