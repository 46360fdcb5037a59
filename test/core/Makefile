# Tests of the solver alone; they need no PostgreSQL.
#
#   make check      the seeded suites, as TAP
#   make stress     the same with the core's thresholds so low that small problems take
#                   the paths of large ones
#   make sanitize   the same under AddressSanitizer and UndefinedBehaviorSanitizer
#   make cross      the same for aarch64, under qemu-user
#   make fuzz       libFuzzer with those low thresholds, for FUZZ_SECONDS
#
# ARGS goes to the test program: see main.c.  For example:
#
#   make check ARGS='mixes 4711'    one seed of one suite
#   make check ARGS='-p 2000'       twenty times the seeds

CORE = ../../src/core
CROSS_CC = aarch64-linux-gnu-gcc
CROSS_RUN = qemu-aarch64
FUZZ_CC = clang
FUZZ_SECONDS = 60

# With so many polls, time limits and cancels fall inside the search of a small problem.
COMMON_FLAGS = -std=c11 -ffp-contract=off -g -Wall -Wextra -Werror -I$(CORE)/.. \
	-DVA_ASSERTIONS -DPOLL_INTERVAL=64
SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# host.c then fails any stretch of work that does not poll for a cancel.
COUNT_BLOCKS = -fsanitize-coverage=trace-pc

CORE_SOURCES = $(wildcard $(CORE)/*/*.c)
HEADERS = $(wildcard *.h $(CORE)/*.h $(CORE)/*/*.h)
TEST_SOURCES = $(wildcard *.c)

# Aborting lets the test program name the seed.
export ASAN_OPTIONS = abort_on_error=1
export UBSAN_OPTIONS = abort_on_error=1:print_stacktrace=1

.PHONY: check stress sanitize cross fuzz clean

# Memory from anywhere but the host would leak when a hook jumps out of the core.
check: build/check/core-test
	@! nm -u $(CORE_SOURCES:$(CORE)/%.c=build/check/core/%.o) | grep -Ew '(m|c|re|aligned_)alloc|strdup|exit'
	$< $(ARGS)

stress: build/stress/core-test
	$< $(or $(ARGS),-p 30)

sanitize: build/sanitize/core-test
	$< $(or $(ARGS),-p 30)

cross: build/cross/core-test
	$(CROSS_RUN) $< $(or $(ARGS),-p 5)

fuzz: build/fuzz/core-test
	@mkdir -p build/corpus
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=512 -len_control=0 -timeout=60 \
		-artifact_prefix=build/ $(or $(ARGS),build/corpus)

clean:
	rm -rf build

# $(call variant,NAME,COMPILER AND FLAGS,TEST SOURCES,MORE FLAGS FOR THE CORE)
define variant
build/$(1)/core/%.o: $(CORE)/%.c $(HEADERS)
	@mkdir -p $$(@D)
	@$(2) $(COMMON_FLAGS) $(4) -c -o $$@ $$<

build/$(1)/%.o: %.c $(HEADERS)
	@mkdir -p $$(@D)
	@$(2) $(COMMON_FLAGS) -c -o $$@ $$<

build/$(1)/core-test: $(3:%.c=build/$(1)/%.o) $(CORE_SOURCES:$(CORE)/%.c=build/$(1)/core/%.o)
	@$(2) -o $$@ $$^ -lm

build/$(1)/witness build/$(1)/simplex: build/$(1)/%: ../mip/%.c ../mip/driver.c \
		$(CORE_SOURCES:$(CORE)/%.c=build/$(1)/core/%.o)
	@$(2) $(COMMON_FLAGS) -o $$@ $$^ -lm
endef

$(eval $(call variant,check,$(CC) -O2 -DCOUNTS_BLOCKS,$(TEST_SOURCES),$(COUNT_BLOCKS)))
$(eval $(call variant,stress,$(CC) -O2 -DVA_STRESS -DCOUNTS_BLOCKS,$(TEST_SOURCES),$(COUNT_BLOCKS)))
$(eval $(call variant,sanitize,$(CC) -O1 $$(SANITIZERS),$(TEST_SOURCES)))
$(eval $(call variant,cross,$(CROSS_CC) -O2 -static,$(TEST_SOURCES)))
$(eval $(call variant,fuzz,$(FUZZ_CC) -O1 -DVA_STRESS -fsanitize=fuzzer $$(SANITIZERS),$(filter-out main.c,$(TEST_SOURCES))))
