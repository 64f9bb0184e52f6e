#!/usr/bin/env bash
# test-quick.sh [PACKAGE...] runs the short tests on lavapipe, without the corpus and without the end-to-end tests.
# A package that has not changed since it passed is left out, and compiled shaders are kept between runs.
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/packages.sh
source scripts/lib/tally.sh
source scripts/lib/testing.sh

install_packages "${test_packages[@]}"
unset MULTUM_CORPUS
share_test_cache --keep
if (($# == 0)); then
	mapfile -t all < <(go list ./... | grep -vE '/tests(/|$)')
	set -- "${all[@]}" ./tests/layers
fi
reuse_results=1 step "Quick tests" go_tests "$(lavapipe_manifest /usr)" -short -vet=off "$@"
report_tally
