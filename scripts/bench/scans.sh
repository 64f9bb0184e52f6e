#!/usr/bin/env bash
# Times a scan of five million triangles from its file to a PNG against F3D, and measures the memory of both.
# Each draws with its defaults, as a whole process on the CPU. The first run fills the caches, and the best run counts.
source "$(dirname "$0")/../lib/common.sh"

# F3D needs a display, whose start is kept out of its time.
[[ -n ${IN_XVFB:-} ]] || { IN_XVFB=1 xvfb-run --auto-servernum bash scripts/bench/scans.sh; exit; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

go build -o "$scratch/write" scripts/bench/scan.go
(cd "$scratch" && ./write)
export XDG_CACHE_HOME=$scratch/cache

# Prints the seconds, the CPU seconds and the MiB of a command's quickest run.
measure() {
	for _ in $(seq "${RUNS:-3}"); do
		command time -o "$scratch/time" -f '%e %U %S %M' "$@" >&2
		cat "$scratch/time"
	done | sort -n | awk 'NR == 1 { print $1, $2 + $3, $4 / 1024 }'
}

for scan in "$scratch"/scan.{obj,ply,stl}; do
	ours=$(measure "$BIN/viewer" render "$scan" -o "$scratch/viewer.png" --device llvmpipe)
	rival=$(measure f3d "$scan" --resolution=1280,720 "--output=$scratch/f3d.png")
	echo "${scan##*/} $ours $rival" | awk '{
		printf "%s: viewer %.2f s (%.2f s of CPU), %d MiB; f3d %.2f s (%.2f s of CPU), %d MiB; ", $1, $2, $3, $4, $5, $6, $7
		printf "%.2f of its time, %.2f of its memory\n", $2 / $5, $4 / $7
	}'
done
