#!/usr/bin/env bash
# Sizes of Duck as a sparse voxel DAG, and the CPU time and memory of a whole process beside the mesh's. Needs gltf/Duck/Duck.glb.
source "$(dirname "$0")/../lib/common.sh"

[[ -n ${MULTUM_CORPUS:-} ]] || die "MULTUM_CORPUS must name the folder of real files."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

draw=("$BIN/viewer" render "$MULTUM_CORPUS/gltf/Duck/Duck.glb" --size 640x360 -o "$scratch/duck.png")
"${draw[@]}" # these two fill the caches
"${draw[@]}" --voxels 64 2>/dev/null
for voxels in 0 256 1024 4096; do
	command time -f "--voxels $voxels: %U s user, %S s system, %M KiB at the peak" "${draw[@]}" --voxels "$voxels"
done

go test ./renderer -count 1 -run DuckAt1024 -v | grep outline,
