#!/usr/bin/env bash
# Measures each filter mode on each CPU driver. With PLOT=FILE, it writes SwiftShader's plot there.
source "$(dirname "$0")/../lib/common.sh"
source scripts/lib/packages.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# lavapipe decodes a block for every sample, which would take minutes and say nothing.
"$BIN/viewer" bench --device llvmpipe --blocks none

# The plot is SwiftShader's, whose anisotropic sampler works.
[[ -e $swiftshader_manifest ]] || exit 0
VK_ICD_FILENAMES=$swiftshader_manifest "$BIN/viewer" bench --runs 11 --html "$scratch/filters.html"
[[ -z ${PLOT:-} ]] || sed -n '/^<svg/,/^<\/svg>/p' "$scratch/filters.html" >"$PLOT"
