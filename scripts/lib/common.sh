# shellcheck shell=bash
# What every script needs: the top of the source tree, and a way to talk.

SOURCE_DIR=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PG_CONFIG=${PG_CONFIG:-pg_config}

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 1
}

# Runs make in the source tree, free of the jobserver of a make that called us.
# Variables from that make's command line still arrive through the environment.
run_make() {
	MAKEFLAGS='' "${MAKE:-make}" --no-print-directory -C "$SOURCE_DIR" "$@"
}

pg_major() {
	"$PG_CONFIG" --version | sed 's/^PostgreSQL \([0-9]*\).*/\1/'
}

extension_version() {
	sed -n "s/^default_version = '\(.*\)'/\1/p" "$SOURCE_DIR/vassign.control"
}

# The release's version, of which the extension's version is the first two parts.
release_version() {
	sed -n 's/^  "version": "\(.*\)",$/\1/p' "$SOURCE_DIR/META.json"
}

# install_venv DIRECTORY REQUIREMENTS: makes a Python environment, unless it is up to date.
install_venv() {
	cmp -s "$2" "$1/requirements.txt" && return
	"$SOURCE_DIR/scripts/setup" venv
	say "Installing the packages of ${2#"$SOURCE_DIR/"} in $1"
	python3 -m venv --clear "$1"
	"$1/bin/pip" install -q --disable-pip-version-check -r "$2"
	cp "$2" "$1/requirements.txt"
}
