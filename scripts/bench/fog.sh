#!/usr/bin/env bash
# Measures the CPU time of a frame of a cloud on lavapipe, as the difference between a short run and a longer one.
source "$(dirname "$0")/../lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go test -c -o "$scratch/renderer.test" ./renderer

# Prints the user and system seconds of some frames of a case.
seconds() {
	local TIMEFORMAT='%U %S'
	{ time MULTUM_DEVICE=llvmpipe "$scratch/renderer.test" -test.run '^$' -test.bench "^BenchmarkFog\$/$1" -test.benchtime "$2x" >"$scratch/out"; } 2>&1
}

seconds 128-relit 1 >/dev/null # fills the driver's cache
for name in 128-kept 128-relit 256-kept 256-relit; do
	echo "$name $(seconds "$name" 1) $(seconds "$name" 11) $(grep -o '[0-9.]* MiB' "$scratch/out")" |
		awk '{ printf "%s: %.2f CPU seconds a frame, %s MiB\n", $1, ($4 + $5 - $2 - $3) / 10, $6 }'
done
