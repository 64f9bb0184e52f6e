#!/usr/bin/env bash
# Shows the showcase in a window, or renders it to showcase.png where there is no display.
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/packages.sh

if [[ -n ${DISPLAY:-} || $(uname -s) == Darwin ]]; then
	install_vulkan_and "${window_packages[@]}"
	say "Building the viewer."
	CGO_ENABLED=1 go build -o .tools/bin/ ./cmd/viewer
	exec .tools/bin/viewer
fi

install_vulkan_and
say "There is no display, so the viewer is built without its window."
CGO_ENABLED=0 go build -o .tools/bin/ ./cmd/viewer
.tools/bin/viewer render demo:showcase -o showcase.png
say "The showcase is in $PWD/showcase.png"
