#!/usr/bin/env bash
# Times the compute tessellator against tessellation shaders on lavapipe, which has both.
source "$(dirname "$0")/../lib/common.sh"

for demo in relief terrain; do
	"$BIN/viewer" bench --tessellation-paths "demo:$demo" --device llvmpipe --runs "${RUNS:-3}"
done
