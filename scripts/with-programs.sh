#!/usr/bin/env bash
# with-programs.sh SCRIPT... builds the programs into the folder $BIN, then runs each script from the root of the checkout.
# It goes on after a script fails or hangs, and fails at the end.
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/packages.sh

install_vulkan_and "${window_packages[@]}"
export BIN=${BIN:-$PWD/.tools/bin}
go build -o "$BIN/" ./cmd/...

failed=()
for script in "$@"; do
	say "== $script"
	started=$SECONDS
	timeout --foreground 30m bash "$script" || failed+=("$script")
	say "== $script took $((SECONDS - started)) s"
done
((${#failed[@]} == 0)) || die "Failed: ${failed[*]}"
