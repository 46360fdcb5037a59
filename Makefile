# The usual PGXS targets (all, install, installcheck, clean), and the workflows that
# docs/develop.md describes.  All of them honour PG_CONFIG.

PG_CONFIG ?= pg_config
export PG_CONFIG

source_dir := $(patsubst %/,%,$(dir $(firstword $(MAKEFILE_LIST))))
sources = $(patsubst $(source_dir)/%,%,$(sort $(wildcard $(source_dir)/$(1))))

WORKFLOWS = demo test test-valgrind test-versions test-packages sanitize stress cross \
	fuzz lint bench bench-quick deb dist

# A workflow installs what it lacks, so it has to start without PostgreSQL.
ifneq ($(filter-out $(WORKFLOWS),$(or $(MAKECMDGOALS),all)),)

EXTENSION = vassign
MODULE_big = vassign
PGFILEDESC = "vassign - assignment problems with several costs"
DATA = $(call sources,sql/vassign--*.sql)

CORE_OBJS = $(patsubst %.c,%.o,$(call sources,src/core/*/*.c))
OBJS = $(CORE_OBJS) $(patsubst %.c,%.o,$(call sources,src/pg/*.c) $(call sources,src/pg/*/*.c))

REGRESS = $(basename $(notdir $(filter-out $(DATA),$(call sources,sql/*.sql))))
REGRESS_OPTS = --inputdir=$(source_dir) --load-extension=vassign

# Fused multiply-adds would make the answers depend on the CPU.  The server's headers
# count as system headers because they are not written for -Wextra.
PG_CPPFLAGS = -I$(source_dir)/src -isystem $(includedir_server)
PG_CFLAGS = -std=gnu11 -O2 -ffp-contract=off -MMD -MP \
	-Wall -Wextra -Wno-declaration-after-statement $(if $(WERROR),-Werror)
SHLIB_LINK = -lm $(if $(filter linux %bsd,$(PORTNAME)),$(exports))
exports = -Wl,--version-script=$(source_dir)/vassign.map
EXTRA_CLEAN = $(OBJS:.o=.d) .build-flags

# The JIT has nothing to gain from inlining a solver.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
ifeq ($(wildcard $(PGXS)),)
$(error "$(PG_CONFIG)" finds no PGXS: install PostgreSQL's server headers, or set PG_CONFIG)
endif
include $(PGXS)

$(CORE_OBJS): private override CFLAGS += -O3 -fstrict-aliasing -fno-trapping-math -fno-math-errno -fvisibility=hidden

# Objects built for another server version or with other flags are stale.
build_flags = $(subst ',,$(VERSION) $(CC) $(CPPFLAGS) $(CFLAGS))
.build-flags: FORCE
	@mkdir -p $(sort $(dir $(OBJS)))
	@echo '$(build_flags)' | cmp -s - $@ || echo '$(build_flags)' >$@
$(OBJS): .build-flags
-include $(OBJS:.o=.d)

endif

.PHONY: FORCE $(WORKFLOWS)

demo:
	@scripts/setup server
	@scripts/with-server psql -Xq -v ON_ERROR_STOP=1 -P pager=off -f examples/lenses.sql

test:
	@scripts/setup test
	@scripts/with-server scripts/test $(SUITES)

sanitize stress:
	@scripts/setup compiler
	@$(MAKE) --no-print-directory -C test/core $@

cross fuzz:
	@scripts/setup $@
	@$(MAKE) --no-print-directory -C test/core $@

lint:
	@scripts/lint

bench bench-quick:
	@bench/run $(if $(filter bench-quick,$@),--quick) $(BENCH_ARGS)

deb dist:
	@scripts/package $@

test-packages test-valgrind test-versions:
	@scripts/$@ $(SUITES)
