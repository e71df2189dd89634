#!/usr/bin/env bash
# Runs the program on Deno for Windows, under Wine, in paths with a space and an accent.
# `.ci/run` calls this, and docs/testing.md describes it. With arguments, it passes them to
# `deno test` and runs nothing else: `.ci/windows.sh tests/unit/cli`.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 2
. .ci/tools.sh
. .ci/wine.sh

WORK='Zoë at work'
CHECKOUT="C:\\$WORK\\quarto smoke"
DENO="$CHECKOUT\\node_modules\\deno\\deno.exe"
passed=0
failed=0

skip_stage() {
  echo "REDUCED: nothing was run on Windows, because $1"
  exit 0
}

# Installs what is missing, and runs this script again in namespaces of its own.
install_and_isolate() {
  local obstacle folder=${XDG_CACHE_HOME:-$HOME/.cache}/quarto-smoke-ci/windows
  obstacle=$(why_no_wine)
  [ -z "$obstacle" ] || skip_stage "$obstacle"
  # Two checkouts share the folder.
  mkdir -p "$folder" && exec 9>"$folder/lock" && flock 9 || skip_stage "$folder cannot be written"
  install_wine "$folder" || skip_stage "Wine could not be set up"
  install_windows_packages "$folder" || skip_stage "npm could not install the packages for Windows"
  if command -v micromamba >/dev/null; then install_windows_powershell "$folder"; fi
  WINDOWS_TOOLS=$folder isolated bash .ci/windows.sh "$@"
}

# Puts the checkout, and a user's copy of the tour, on drive C. They are kept in memory, as is TEMP.
copy_to_drive() {
  local work=$DRIVE_C/$WORK checkout="$DRIVE_C/$WORK/quarto smoke"
  mkdir -p "$work" && mount -t tmpfs tmpfs "$work" || return
  mount -t tmpfs tmpfs "$DRIVE_C/users/$WINE_USER/AppData/Local/Temp" || return
  mkdir -p "$checkout/node_modules" "$work/powershell" || return
  tar -c --exclude=./node_modules --exclude=./.git . | tar -x -C "$checkout" || return
  mount --bind "$WINDOWS_TOOLS/packages/node_modules" "$checkout/node_modules" || return
  if [ -f "$WINDOWS_TOOLS/powershell/.recipe" ]; then
    mount --bind "$WINDOWS_TOOLS/powershell/powershell" "$work/powershell" || return
  fi
  cp -r docs/smoke-all "$work/tour" &&
    sed -i 's|"../../runner/mod.ts"|"quarto-smoke"|' "$work/tour/example.test.ts"
}

# run_unit_tests ARGS...
run_unit_tests() (
  cd "$DRIVE_C/$WORK/quarto smoke" &&
    WINE_SECONDS=${WINE_SECONDS:-900} wine "$DENO" test -A --no-check --parallel "$@"
)

# report_unit_tests LOG STATUS
report_unit_tests() {
  local new_passes new_failures
  cat "$1"
  new_passes=$(counted passed <"$1")
  new_failures=$(counted failed <"$1")
  if [ "$new_failures" -eq 0 ] && { [ "$2" -ne 0 ] || [ "$new_passes" -eq 0 ]; }; then
    echo "The unit tests died, or none ran"
    new_failures=1
  fi
  passed=$((passed + new_passes))
  failed=$((failed + new_failures))
}

# check TITLE STATUS PATTERN COMMAND...: the command must exit with STATUS, and print PATTERN.
check() {
  local output status started=$SECONDS
  output=$("${@:4}" 2>&1)
  status=$?
  if [ "$status" -eq "$2" ] && grep -qE -- "$3" <<<"$output"; then
    passed=$((passed + 1))
    echo "$1 ... ok ($((SECONDS - started))s)"
  else
    failed=$((failed + 1))
    printf '%s ... FAILED\nExpected status %s and /%s/, got status %s:\n%s\n' "$1" "$2" "$3" "$status" "$output"
  fi
}

# Through cmd.exe, so that we check the status that a Windows caller sees.
smoke() { wine cmd /c call "$DENO" run -A --no-check "$CHECKOUT\\runner\\cli\\main.ts" "$@"; }

# PowerShell needs .NET's loader, and a terminal: without one, it exits 0 having done nothing.
launcher() {
  local call=(run_in_root WINEDLLOVERRIDES=mshtml,winemenubuilder.exe,winedbg.exe=
    DOTNET_EnableWriteXorExecute=0 timeout "${WINE_SECONDS:-300}" wine64 "C:\\$WORK\\powershell\\pwsh.exe"
    -NoProfile -File "$CHECKOUT\\run-tests.ps1" "$@")
  export -f run_in_root
  WINE_USER=$WINE_USER SHELL=$BASH script --quiet --return --command "${call[*]@Q}" /dev/null </dev/null
}

check_tour() {
  local all_passed='Summary .* [0-9]+ tests: [0-9]{2,} passed(, [0-9]+ skipped)?$'
  check "The tour passes with the default workers" 0 "$all_passed" smoke . --renderer=pandoc
  check "The tour passes with six workers" 0 "$all_passed" smoke . --renderer=pandoc -n=6
}

check_site() {
  check "schedule shows the course" 0 'notes/basins.qmd goes live' smoke schedule course
  check "site passes the course" 0 '1 passed' smoke site course --no-render
  # As if a render had published the draft.
  cp course/_site/notes/{moon,exam}.html
  check "site finds a hidden page in the output" 1 'notes/exam' smoke site course --no-render
  check "guard takes it out" 0 'notes/exam.html' smoke guard course
  check "site passes after the guard" 0 '1 passed' smoke site course --no-render
}

check_time_out() {
  echo 'function Pandoc() while true do end end' >loop.lua
  printf -- '---\nfilters: [loop.lua]\n_quarto: {tests: {html: {noErrors: true}}}\n---\n\nText\n' >loop.qmd
  check "--timeout ends a filter that loops" 1 'timed out after 10 s' \
    smoke loop.qmd --renderer=pandoc --timeout=10
}

# Prints the names of the running programs on one line, and fails if Deno is among them.
no_deno_is_running() {
  local programs
  programs=$(wine tasklist | grep -o '^[^ ]*\.exe' | xargs)
  echo "$programs"
  [[ $programs != *deno.exe* ]]
}

check_launcher() {
  if [ ! -f "$DRIVE_C/$WORK/powershell/pwsh.exe" ]; then
    echo "REDUCED: run-tests.ps1 was not run on Windows, because micromamba did not install PowerShell"
    return
  fi
  check "run-tests.ps1 runs a test" 0 '' launcher hello.qmd --renderer=pandoc "--reporter=json:my café.json"
  check "It passes its arguments on whole" 0 '"status": *"passed"' cat "my café.json"
  check "It passes the exit status on" 2 '' launcher absent.qmd
}

if [ -z "${WINDOWS_TOOLS:-}" ]; then
  install_and_isolate "$@"
  exit
fi

enter_wine "$WINDOWS_TOOLS" && copy_to_drive || skip_stage "the checkout could not be mounted for Wine"
run_in_root wineserver64 --persistent
unit_log=$WINE_ROOT/tmp/unit.log
run_unit_tests "${@:-tests/unit}" >"$unit_log" &
unit_tests=$!
if [ $# -eq 0 ]; then
  cd "$DRIVE_C/$WORK/tour" || exit 2
  check_tour
  check_site
  check_time_out
  check_launcher
fi
wait "$unit_tests"
report_unit_tests "$unit_log" $?
check "No child outlives its run" 0 'tasklist\.exe' no_deno_is_running
stop_wine
printf '\n%s | %d passed | %d failed\n' "$([ "$failed" -eq 0 ] && echo ok || echo FAILED)" "$passed" "$failed"
[ "$failed" -eq 0 ]
