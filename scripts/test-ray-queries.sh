#!/usr/bin/env bash
# Tests the tracers' use of VK_KHR_ray_query, which Debian 12's drivers lack, on conda-forge's lavapipe.
source "$(dirname "$0")/lib/common.sh"

export MESA=${MESA:-$PWD/.tools/mesa}
if [[ ! -d $MESA ]]; then
	if ! command -v micromamba >/dev/null; then
		echo "--- SKIP: ray queries need micromamba, or a current lavapipe where MESA says" | tee -a "${MULTUM_TALLY:-/dev/null}"
		exit
	fi
	micromamba create --yes --quiet -p "$MESA" -c conda-forge 'mesa-lavapipe>=26' vulkan-validation-layers
fi
MULTUM_TEST_RAY_QUERIES=1 scripts/test-mesa.sh ./renderer ./renderer/internal/trace -run 'RayQueries|VoxelsMatch|VoxelsAndMeshes|TracedHits|NewMeshIsBuilt|SteadyFrameWaits'
