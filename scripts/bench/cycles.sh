#!/usr/bin/env bash
# Measures how far the viewer's shading is from Blender Cycles, in 8-bit codes.
source "$(dirname "$0")/../lib/common.sh"
source scripts/lib/packages.sh

corpus=${MULTUM_CORPUS:?Set MULTUM_CORPUS to a folder with gltf/ and environments/lightroom_14b.hdr.}
install_packages blender python3-numpy
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# compare NAME... prints a line for each of the corpus's models, and their mean.
compare() {
	local name models=()
	for name in "$@"; do models+=("$corpus/gltf/$name"/*.gl*); done
	# Blender takes its Python library from the first python3 on the path.
	PATH=/usr/bin:$PATH blender -b --factory-startup --python-exit-code 1 -P scripts/cycles/compare.py -- \
		"$BIN/viewer" "$corpus/environments/lightroom_14b.hdr" "$scratch" "${models[@]}" | sed -n 's/^result: //p'
}

# Nothing is timed, so the two sets run side by side.
compare WaterBottle Avocado Duck NormalTangentMirrorTest AlphaBlendModeTest BoxTextured >"$scratch/plain.txt" &
plain=$!
# These use the extensions that Blender 3.4 draws: clear coat, transmission, specular and emissive strength.
compare ClearCoatTest ClearcoatWicker TransmissionTest SpecularTest EmissiveStrengthTest >"$scratch/layered.txt" || status=1
wait "$plain" || status=1
cat "$scratch"/{plain,layered}.txt
exit "${status:-0}"
