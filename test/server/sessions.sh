# shellcheck shell=bash
# Two connections that meet at a lock.  Source this after lib.sh.

# shellcheck disable=SC2317 # wait_until calls it
waits_or_has_ended() {
	! kill -0 "$1" 2>/dev/null ||
		holds "count(*) > 0 FROM pg_stat_activity WHERE application_name = '$2' AND wait_event_type = 'Lock'"
}

# across_commit BEFORE AFTER QUERY...: a transaction does BEFORE, and takes advisory lock 1.
# Once each query waits for a lock or has ended, it does AFTER and commits.  Prints the
# queries' answers, or their SQLSTATEs.
across_commit() {
	local before=$1 after=$2 pipe=$SCRATCH/writer i readers=()
	shift 2
	rm -f "$pipe"
	mkfifo "$pipe"
	sql - <"$pipe" >"$SCRATCH/written" 2>&1 &
	readers+=($!)
	{
		echo "BEGIN; $before; SELECT pg_advisory_xact_lock(1);"
		wait_until holds "count(*) > 0 FROM pg_locks WHERE locktype = 'advisory'"
		for ((i = 1; i <= $#; i++)); do
			PGAPPNAME=reader$i sql -v VERBOSITY=sqlstate "${!i}" >"$SCRATCH/answer$i" 2>&1 &
			readers+=($!)
			wait_until waits_or_has_ended $! "reader$i"
		done
		echo "$after; COMMIT;"
	} >"$pipe"
	wait "${readers[@]}" || true
	grep ERROR "$SCRATCH/written" || true
	for ((i = 1; i <= $#; i++)); do
		sed 's/^ERROR:  //' "$SCRATCH/answer$i"
	done
}
