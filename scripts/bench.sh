#!/usr/bin/env bash
# Installs the programs that Multum is measured against, then runs every benchmark script.
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/packages.sh

packages=("${rival_packages[@]}" mesa-vulkan-drivers)
if offers_swiftshader; then packages+=(chromium-common); fi
# Debian's npm conflicts with a Node.js from elsewhere, which brings its own.
command -v npm >/dev/null || packages+=(npm)
install_packages "${packages[@]}"
exec scripts/with-programs.sh scripts/bench/*.sh
