#!/usr/bin/env bash
# Times a model from its file to a PNG against F3D, as whole processes on the CPU with empty caches.
source "$(dirname "$0")/../lib/common.sh"

corpus=${MULTUM_CORPUS:?Set MULTUM_CORPUS to a folder with gltf/WaterBottle and environments/studio.hdr.}
model=$corpus/gltf/WaterBottle/WaterBottle.gltf sky=$corpus/environments/studio.hdr
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# F3D needs a display, whose start is kept out of its time.
[[ -n ${IN_XVFB:-} ]] || { IN_XVFB=1 xvfb-run --auto-servernum bash scripts/bench/model.sh; exit; }

export XDG_CACHE_HOME=$scratch/cache
ours=("$BIN/viewer" render "$model" --env "$sky" -o "$scratch/viewer.png" --device llvmpipe)
rival=(f3d "$model" "--hdri=$sky" "--resolution=1280,720" "--output=$scratch/f3d.png")

hyperfine --runs "${RUNS:-7}" --prepare "rm -rf ${scratch@Q}/*" \
	--command-name "viewer on lavapipe" "${ours[*]@Q}" --command-name f3d "${rival[*]@Q}"

rm -rf "${scratch:?}"/*
command time -f 'viewer: %M KiB at the peak' "${ours[@]}"
command time -f 'f3d: %M KiB at the peak' "${rival[@]}"
