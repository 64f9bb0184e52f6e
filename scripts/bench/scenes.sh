#!/usr/bin/env bash
# Shows how time and memory grow with a scene, what 200 closed scenes leave, and what each demo takes.
source "$(dirname "$0")/../lib/common.sh"
source scripts/lib/packages.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

MULTUM_DEVICE=llvmpipe go test ./renderer -run '^$' -bench LargeScene -benchtime 2x
MULTUM_DEVICE=llvmpipe go test ./renderer -run '^$' -bench LoadAndClose -benchtime 200x

# render DEMO SIZE times a whole process with empty caches. A demo that asks for the path tracer would take minutes.
render() {
	XDG_CACHE_HOME=$(mktemp -d -p "$scratch") command time -f "$1 at $2: %e s, %M KiB at the peak" \
		"$BIN/viewer" render "$1" --size "$2" --renderer raster --sky-shadows=off -o "$scratch/demo.png"
}

[[ -e $swiftshader_manifest ]] || exit 0
export VK_ICD_FILENAMES=$swiftshader_manifest
for demo in $("$BIN/viewer" demos | cut -d ' ' -f 1); do
	render "$demo" 640x360
done
render demo:showcase 1280x720
