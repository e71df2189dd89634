#!/usr/bin/env bash
# Runs quarto-smoke from a checkout. The first call installs Deno and the packages, through npm.
# `run-tests.sh --deno ARGS` runs that Deno itself, from the checkout's top.
set -euo pipefail

script=${BASH_SOURCE[0]}
while [ -h "$script" ]; do
  target=$(readlink "$script")
  case $target in /*) script=$target ;; *) script=$(dirname "$script")/$target ;; esac
done
root=$(CDPATH='' cd -P -- "$(dirname -- "$script")" && pwd)

fail() {
  printf 'error: %s\n  fix: %s\n' "$1" "$2" >&2
  exit 2
}

stamp=$root/node_modules/.quarto-smoke-lock.json
if [ -z "${QUARTO_TESTS_NO_CONFIG:-}" ] && ! cmp -s "$root/package-lock.json" "$stamp"; then
  command -v npm >/dev/null || fail "Cannot install the packages: npm was not found" \
    "Install Node.js 20 or later, from https://nodejs.org."
  echo "Installing Deno and the packages, once" >&2
  # No package needs its install script. Deno's binary is put in place by its first run.
  (cd "$root" && npm ci --ignore-scripts --include=dev --no-audit --no-fund --loglevel=error &&
    { node node_modules/deno/bin.cjs --version >/dev/null || true; }) >&2 ||
    fail "Cannot install the packages: npm failed" "See its message above."
  cp "$root/package-lock.json" "$stamp"
fi

deno=$root/node_modules/deno/deno
if [ ! -x "$deno" ]; then
  deno=$(command -v deno) && [[ $("$deno" --version) =~ ^deno\ (2\.([7-9]|[1-9][0-9])|[3-9]) ]] ||
    fail "Cannot find Deno 2.7 or later" "Unset QUARTO_TESTS_NO_CONFIG, or put Deno on PATH."
fi

export DENO_NO_UPDATE_CHECK=1
if [ "${1:-}" = --deno ]; then
  cd "$root" && exec "$deno" "${@:2}"
fi
# runner/base/deno_dir.ts says why.
export QUARTO_SMOKE_CALLERS_DENO_DIR=${DENO_DIR:-default}
export DENO_DIR=${XDG_CACHE_HOME:-${HOME:-$root/node_modules}/.cache}/quarto-smoke/deno
QUARTO_SMOKE_LAUNCHER=$0 exec "$deno" run --allow-all --no-check "$root/runner/cli/main.ts" "$@"
