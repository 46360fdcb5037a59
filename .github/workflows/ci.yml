name: CI

on: [push, pull_request]

permissions:
  contents: read

env:
  WERROR: 1

jobs:
  postgres:
    name: PostgreSQL ${{ matrix.major }}
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        major: [15, 16, 17, 18]
    env:
      PG_CONFIG: /usr/lib/postgresql/${{ matrix.major }}/bin/pg_config
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the upgrade test builds earlier releases
      - name: Install PostgreSQL from the PostgreSQL project's repository
        run: |
          sudo apt-get update
          sudo apt-get install --yes postgresql-common
          sudo /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh -y
          sudo apt-get install --yes postgresql-client-${{ matrix.major }} postgresql-server-dev-${{ matrix.major }}
      - run: make test
      - run: make test-packages

  checks:
    name: make ${{ matrix.target }}
    runs-on: ubuntu-24.04
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        target: [lint, sanitize, stress, cross, fuzz, test-valgrind]
    steps:
      - run: apt-get update && apt-get install --yes git make
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: make ${{ matrix.target }}
