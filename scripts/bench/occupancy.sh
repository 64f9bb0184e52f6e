#!/usr/bin/env bash
# occupancy.sh [-only PATTERN] compiles every shader for two AMD GPUs, through RADV's null device, and prints
# its registers, spills, shared memory and occupancy. FAMILIES may name other GPUs.
source "$(dirname "$0")/../lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go build -o "$scratch/occupancy" ./internal/test/occupancy

manifests=(/usr/share/vulkan/icd.d/radeon_icd*.json)
[[ -f ${manifests[0]} ]] || die "The RADV driver is missing: install the package mesa-vulkan-drivers."
declare -A compiling
for family in ${FAMILIES:-navi21 polaris10}; do
	# The device computes nothing, so the skies that it prefilters must stay out of the user's cache.
	XDG_CACHE_HOME=$scratch/$family VK_ICD_FILENAMES=${manifests[0]} RADV_FORCE_FAMILY=$family \
		"$scratch/occupancy" "$@" >"$scratch/$family.txt" 2>&1 &
	compiling[$family]=$!
done
status=0
for family in ${FAMILIES:-navi21 polaris10}; do
	wait "${compiling[$family]}" || status=1
	cat "$scratch/$family.txt"
done
exit "$status"
