#!/usr/bin/env bash
# Brings the Vulkan binding, the SPIR-V, go.mod and the BUILD files up to date.
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/packages.sh

install_packages "${generator_packages[@]}"
go generate ./...
go mod tidy
go tool gazelle
# Gazelle empties the BUILD file of a package that is gone, but leaves it there.
find . -name BUILD.bazel -empty -delete
