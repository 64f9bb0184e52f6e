#!/usr/bin/env bash
# Takes docs/images/viewer.jpg from the real window, on an X server of its own. `make pictures` runs it.
source "$(dirname "$0")/lib/common.sh"

if ! type xvfb-run xdotool &>/dev/null || ! /usr/bin/python3 -c 'import PIL' 2>/dev/null; then
	die "The screenshot needs the packages xvfb, xauth, xdotool and python3-pil."
fi
[[ ${1:-} == --on-xvfb ]] || exec xvfb-run --auto-servernum --server-args "-screen 0 1280x720x24 -nolisten tcp" scripts/screenshot.sh --on-xvfb

"$BIN/viewer" demo:showcase --size 1280x720 --time 4 --fov 43 &
viewer=$!
trap 'kill "$viewer"; wait' EXIT

# The picture is finished when the viewer is charged no CPU time for a second.
await_idle() {
	local before="" now
	while now=$(cut -d ' ' -f 14,15 "/proc/$viewer/stat") || exit && [[ $now != "$before" ]]; do
		before=$now
		sleep 1
	done
}

timeout 600 xdotool search --sync --name '^demo:showcase' >/dev/null
await_idle
xdotool mousemove 470 330 click 1 mousemove 1035 64 click 1 mousemove 1152 196 # the boulder, the Material section, its normal map
await_idle
/usr/bin/python3 -c 'from PIL import ImageGrab; ImageGrab.grab().save("docs/images/viewer.jpg", quality=90, subsampling=0)'
