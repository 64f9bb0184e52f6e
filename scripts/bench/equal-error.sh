#!/usr/bin/env bash
# Measures the CPU time in which the path tracer and Blender Cycles come equally near their own converged pictures.
source "$(dirname "$0")/../lib/common.sh"
source scripts/lib/packages.sh

corpus=${MULTUM_CORPUS:?Set MULTUM_CORPUS to a folder with gltf/ and environments/lightroom_14b.hdr.}
install_packages blender python3-numpy
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

models=()
for name in ${MODELS:-WaterBottle Duck}; do models+=("$corpus/gltf/$name"/*.gl*); done
# Blender takes its Python library from the first python3 on the path.
PATH=/usr/bin:$PATH blender -b --factory-startup --python-exit-code 1 -P scripts/cycles/equal_error.py -- \
	"$BIN/viewer" "$corpus/environments/lightroom_14b.hdr" "$scratch" "${models[@]}" | sed -n 's/^result: //p'
