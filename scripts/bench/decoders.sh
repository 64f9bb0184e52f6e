#!/usr/bin/env bash
# Times the Draco and meshopt decoders against their makers' libraries, by the CPU time of a process on one core.
source "$(dirname "$0")/../lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

c++ -O2 -std=c++17 scripts/bench/decoders.cc -o "$scratch/makers" -ldraco -lmeshoptimizer
go test -c -o "$scratch/drc" ./scene/gltf/internal/draco
go test -c -o "$scratch/meshopt" ./scene/gltf/internal/meshopt
"$scratch/makers" "$scratch"

# Prints the user and system seconds of a command.
seconds() {
	local TIMEFORMAT='%U %S'
	{ time "$@" >/dev/null; } 2>&1
}

printf '%-42s %10s %10s %6s\n' stream 'Multum, ms' 'makers, ms' ratio
for stream in "$scratch"/*.drc "$scratch"/*.meshopt; do
	[[ $stream == *.drc ]] && times=4 || times=100
	for _ in $(seq "${RUNS:-2}"); do
		ours=$(MULTUM_STREAM=$stream GOMAXPROCS=1 seconds "$scratch/${stream##*.}" -test.run '^$' -test.bench Decode -test.benchtime "${times}x")
		theirs=$(seconds "$scratch/makers" "$stream" "$times")
		echo "$ours $theirs"
	done | awk -v name="${stream##*/}" -v times="$times" '
		NR == 1 || $1 + $2 < ours { ours = $1 + $2 }
		NR == 1 || $3 + $4 < theirs { theirs = $3 + $4 }
		END { printf "%-42s %10.2f %10.2f %6.2f\n", name, 1000 * ours / times, 1000 * theirs / times, ours / theirs }'
done
