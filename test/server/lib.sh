# shellcheck shell=bash
# What the server tests share.  A test is a script that prints TAP:
#
#	scripts/with-server test/server/shards.test
#
# Sourcing this file gives it a fresh database with the extension and fixtures.sql.

set -euo pipefail
# shellcheck source=scripts/lib/server.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib/server.sh"

TEST_DIR=$SOURCE_DIR/test/server
TEST_NAME=$(basename "$0" .test)
SCRATCH=${VASSIGN_SANDBOX:?run this under scripts/with-server}/$TEST_NAME
export PGOPTIONS='-c client_min_messages=warning'
n_tests=0 n_failed=0

# sql [PSQL_OPTION...] [STATEMENTS]: reads standard input if the last is "-".
sql() {
	local input=(-c "${!#}")
	[[ ${!#} != - ]] || input=(-f -)
	psql -XqAt -v ON_ERROR_STOP=1 "${@:1:$#-1}" "${input[@]}"
}

# Like sql, but prints only the SQLSTATE of the error, or 00000.
sqlstate() {
	local errors
	if errors=$(sql -v VERBOSITY=sqlstate "$@" 2>&1 >/dev/null); then
		echo 00000
	else
		echo "${errors##*ERROR:  }"
	fi
}

# load_fixtures [PSQL_OPTION...]
load_fixtures() {
	sql "$@" - <"$TEST_DIR/fixtures.sql"
}

# create_database NAME [OPTIONS], on the server that PGHOST names.
create_database() {
	sql -d postgres "CREATE DATABASE $1 ${2:-}"
	sql -d "$1" 'CREATE EXTENSION vassign'
	load_fixtures -d "$1"
}

# report NAME DIAGNOSIS CONDITION...
report() {
	n_tests=$((n_tests + 1))
	if "${@:3}"; then
		echo "ok $n_tests - $1"
	else
		n_failed=$((n_failed + 1))
		echo "not ok $n_tests - $1"
		echo "# ${2//$'\n'/$'\n'# }"
	fi
}

# is NAME GOT WANTED.  Two queries that both failed must not pass, so empty is wrong.
is() {
	report "$1" "got:    $2"$'\n'"wanted: $3" test "$2" = "${3:-(something)}"
}

# like NAME GOT PATTERN, with an extended regular expression.
like() {
	report "$1" "got: $2"$'\n'"wanted a match for: $3" grep -Eqa -e "$3" <<<"$2"
}

done_testing() {
	echo "1..$n_tests"
	exit $((n_failed > 0))
}

skip_all() {
	echo "ok 1 - $TEST_NAME # SKIP $1"
	echo 1..1
	exit 0
}

# wait_until COMMAND...: a minute is only there to end a test that hangs.
wait_until() {
	local deadline=$((SECONDS + 60))
	until "$@"; do
		((SECONDS < deadline)) || {
			say "# gave up waiting for: $*"
			return 1
		}
		sleep 0.05
	done
}

# holds [PSQL_OPTION...] CONDITION
holds() {
	[[ $(sql "${@:1:$#-1}" "SELECT ${!#}") == t ]]
}

mkdir "$SCRATCH"
create_database "$TEST_NAME"
export PGDATABASE=$TEST_NAME
