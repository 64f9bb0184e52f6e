#!/bin/sh
# Bazel runs each test binary under this script, which checks for the driver and gives the test a cache folder.
set -eu

case ${VK_ICD_FILENAMES:-} in
*/vk_swiftshader_icd.json) package=chromium-common ;;
*/lvp_icd*.json) package=mesa-vulkan-drivers ;;
*) package= ;;
esac
if [ -n "$package" ] && [ ! -f "$VK_ICD_FILENAMES" ]; then
	echo "The Vulkan driver $VK_ICD_FILENAMES is missing: install the package $package, or run 'make test'." >&2
	exit 1
fi

export HOME="$TEST_TMPDIR" XDG_CACHE_HOME="${MULTUM_TEST_CACHE:-$TEST_TMPDIR/cache}"
mkdir -p "$XDG_CACHE_HOME"

# rules_go shares out tests between shards, but would run every example in each.
[ "${TEST_SHARD_INDEX:-0}" = 0 ] || set -- "$@" '-test.skip=^(Example|Fuzz)'
exec "$@"
