#!/usr/bin/env bash
# Runs every test on SwiftShader and on lavapipe, and beside them those that need the go command or the whole checkout.
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/packages.sh
source scripts/lib/tally.sh
source scripts/lib/testing.sh

choose_bazel
packages=("${test_packages[@]}")
if offers_swiftshader; then packages+=(chromium-common); fi
if [[ ${bazel[0]:-} == /usr/bin/bazel ]]; then packages+=("${bazel_packages[@]}"); fi
install_packages "${packages[@]}"
lavapipe=$(lavapipe_manifest /usr)

# all_tests MANIFEST [BAZEL_FLAG...]
all_tests() {
	if ((${#bazel[@]})); then bazel_tests "$@"; else go_tests "$1" ./...; fi
}

if [[ ! -f $swiftshader_manifest ]] && offers_swiftshader; then
	die "The SwiftShader driver is missing: install the package chromium-common."
fi

share_test_cache --empty

# These take up the time for which the others leave a core idle. Their users have empty homes, but for the driver's cache.
# GOGC spares the Go compiler most of its garbage collection.
GOGC=400 MESA_SHADER_CACHE_DIR=$MULTUM_TEST_CACHE step "Install and layer tests" \
	go_tests "$lavapipe" -timeout 40m -tags install ./tests/install ./tests/layers >"$scratch/install.log" 2>&1 &
install_tests=$!

((${#bazel[@]})) || say "Neither Bazel 7 or later nor Debian 12's Bazel is to be had here: running the same tests through go test."
if [[ -f $swiftshader_manifest ]]; then
	step "Tests on SwiftShader" all_tests "$swiftshader_manifest" --test_tag_filters=-no_device
else
	say "SwiftShader, in Debian's package chromium-common, is not to be had here: testing on lavapipe alone."
fi
step "Tests on lavapipe" all_tests "$lavapipe"
wait "$install_tests"
cat "$scratch/install.log"
report_tally
