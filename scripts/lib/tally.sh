# shellcheck shell=bash
# Counts results across steps. The tally is a file of `go test -v` verdict lines, shared with child scripts.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export MULTUM_TALLY=${MULTUM_TALLY:-$scratch/tally}
touch "$MULTUM_TALLY"

count_verdicts() { grep -c "^--- $1: " "$MULTUM_TALLY" || true; }

# Adds the top-level verdicts in the output of Go tests, read from standard input.
tally_verdicts() { grep -aE '^--- (PASS|FAIL|SKIP): ' >>"$MULTUM_TALLY" || true; }

# step NAME COMMAND... runs a command, and goes on if it fails. A step that fails with no failed
# test to show for it (lint, a build error, a crash) counts as one failure.
step() {
	local name=$1 failed_before started=$SECONDS
	shift
	failed_before=$(count_verdicts FAIL)
	say "== $name"
	if ! "$@" && (($(count_verdicts FAIL) == failed_before)); then
		echo "--- FAIL: $name" >>"$MULTUM_TALLY"
	fi
	say "== $name took $((SECONDS - started)) s"
}

# Prints the totals, and fails unless something passed and nothing failed.
report_tally() {
	local passed failed
	passed=$(count_verdicts PASS) failed=$(count_verdicts FAIL)
	grep '^--- FAIL: ' "$MULTUM_TALLY" || true
	echo "Skipped tests: $(count_verdicts SKIP)"
	echo "$passed passed, $failed failed"
	((passed > 0 && failed == 0))
}
