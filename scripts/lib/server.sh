# shellcheck shell=bash
# Throw-away PostgreSQL servers.
#
# They live in a sandbox: a temporary directory that holds a private view of the
# installation and a directory for each server.  A server listens only on a Unix socket
# in its own directory, which other users cannot enter.
#
# scripts/with-server opens the sandbox and removes it, with every server in it.  A
# command that runs under it can source this file and start more servers:
#
#	server_start shard1 "max_parallel_workers = 0"
#	psql -h "$(server_dir shard1)"
#	server_stop shard1

# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# PostgreSQL refuses to run as root.  The account "postgres" will not do either, since
# it owns the machine's real clusters.
as_server_user() {
	if ((EUID == 0)); then
		(cd / && setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@")
	else
		"$@"
	fi
}

# Fills the sandbox's twin of a directory with links, or with copies if the server's
# user cannot follow links there.  An installed vassign is left out.
mirror_directory() {
	local original=$1 twin=$VASSIGN_SANDBOX/install$1 entry entries=()
	mkdir -p "$twin"
	for entry in "$original"/*; do
		[[ ${entry##*/} == vassign* || -e $twin/${entry##*/} || ! -e $entry ]] ||
			entries+=("$entry")
	done
	((${#entries[@]} > 0)) || return 0
	if as_server_user test -x "$original"; then
		ln -s "${entries[@]}" "$twin"
	else
		cp -RL "${entries[@]}" "$twin"
		chmod -R a+rX "$twin"
	fi
}

# PostgreSQL finds its libraries and extensions relative to its own executable, after
# resolving links.  So a copy of the executable sees the sandbox's directories.
mirror_installation() {
	local bindir sharedir twin
	bindir=$("$PG_CONFIG" --bindir)
	sharedir=$("$PG_CONFIG" --sharedir)
	twin=$VASSIGN_SANDBOX/install$bindir
	[[ -x $bindir/postgres ]] || die "$bindir has no PostgreSQL server"
	mkdir -p "$twin"
	install -m 755 "$bindir"/{postgres,initdb,pg_ctl} "$twin"
	mirror_directory "$bindir"
	mirror_directory "$sharedir/extension"
	mirror_directory "$sharedir"
	mirror_directory "$("$PG_CONFIG" --pkglibdir)"
	mirror_directory "$("$PG_CONFIG" --libdir)"
}

# Makes the sandbox, to be removed when this shell exits, and points libpq at the
# server called "main".
sandbox_open() {
	local parent=${TMPDIR:-/tmp}
	# A socket's path is limited to about 100 bytes.
	if ((${#parent} > 50)) || ! as_server_user test -x "$parent"; then
		parent=/tmp
	fi
	VASSIGN_SANDBOX=$(mktemp -d "$parent/vassign.XXXXXX")
	trap sandbox_close EXIT
	chmod 755 "$VASSIGN_SANDBOX"
	(
		umask 022
		mkdir "$VASSIGN_SANDBOX/servers"
		mirror_installation
	)
	PATH=$VASSIGN_SANDBOX/install$("$PG_CONFIG" --bindir):$PATH
	PGHOST=$(server_dir main)
	unset PGHOSTADDR PGSERVICE PGDATA PGTARGETSESSIONATTRS
	export VASSIGN_SANDBOX PATH PGHOST PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
}

sandbox_close() {
	local directory
	for directory in "$VASSIGN_SANDBOX"/servers/*; do
		server_stop "${directory##*/}" immediate || true
	done
	rm -rf "$VASSIGN_SANDBOX"
}

# Builds SOURCE_DIR, and installs it where only the sandbox sees it.
sandbox_install() {
	[[ -e $SOURCE_DIR/.build-flags ]] || say "Building vassign"
	run_make -s -j "$(getconf _NPROCESSORS_ONLN)" all >&2 &&
		(umask 022 && run_make -s install DESTDIR="$VASSIGN_SANDBOX/install" >&2)
}

# The server's PGHOST.  Its "data" and its "log" are there too.
server_dir() {
	printf '%s\n' "${VASSIGN_SANDBOX:?run this under scripts/with-server}/servers/$1"
}

server_make_dir() {
	local directory
	directory=$(server_dir "$1")
	mkdir -m 700 "$directory"
	((EUID != 0)) || chown nobody "$directory"
}

# server_start NAME [SETTING...]: makes the cluster unless it exists, and starts it.
# Each setting is a line for postgresql.conf.  SERVER_PROGRAM may name a wrapper.
server_start() {
	local name=$1 directory
	directory=$(server_dir "$name")
	shift
	if [[ ! -d $directory ]]; then
		server_make_dir "$name"
		as_server_user initdb --pgdata="$directory/data" --username=postgres \
			--auth=trust --encoding=UTF8 --no-locale --no-sync >/dev/null
	fi
	printf '%s\n' "fsync = off" "$@" "listen_addresses = ''" "port = $PGPORT" \
		"unix_socket_directories = '$directory'" >>"$directory/data/postgresql.conf"
	as_server_user pg_ctl start --silent --pgdata="$directory/data" \
		--log="$directory/log" ${SERVER_PROGRAM:+-p "$SERVER_PROGRAM"} </dev/null || {
		tail -n 20 "$directory/log" >&2
		die "server $name did not start"
	}
}

# server_stop NAME [MODE]: the cluster stays, and can be started again.
server_stop() {
	local data
	data=$(server_dir "$1")/data
	[[ ! -f $data/postmaster.pid ]] ||
		as_server_user pg_ctl stop --silent --pgdata="$data" --mode="${2:-fast}"
}

# Fails, and shows the evidence, if a backend of any server has crashed.
sandbox_check_logs() {
	! grep -h -A 3 -E 'was terminated by signal|^TRAP:|PANIC:' \
		"$VASSIGN_SANDBOX"/servers/*/log >&2
}
