#!/usr/bin/env bash
# Measures particles at three counts, and the forest with and without impostors, on each CPU driver.
source "$(dirname "$0")/../lib/common.sh"
source scripts/lib/packages.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go test -c -o "$scratch/renderer.test" ./renderer

# The first argument is the benchmark, and the second the frames to take the median of.
measure() { "$scratch/renderer.test" -test.run '^$' -test.bench "^Benchmark$1\$" -test.benchtime "$2x" | grep -E '^Benchmark|FAIL|\.go:'; }

say lavapipe
MULTUM_DEVICE=llvmpipe measure Particles 3
MULTUM_DEVICE=llvmpipe measure Forest 3
if [[ -e $swiftshader_manifest ]]; then
	say SwiftShader
	VK_ICD_FILENAMES=$swiftshader_manifest measure Particles 3
	VK_ICD_FILENAMES=$swiftshader_manifest measure Forest 1
fi
