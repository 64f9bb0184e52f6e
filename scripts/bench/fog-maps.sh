#!/usr/bin/env bash
# CPU time of a whole process that draws a floor and the sky in each kind of fog, with warm caches.
source "$(dirname "$0")/../lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure NAME KEYS gives the fog those keys.
measure() {
	cat >"$scratch/fog.toml" <<-END
		version = 1
		sky_shadows = "off"
		camera = { eye = [0, 3, 10] }
		objects = [{ shape = "plane", scale = 50 }]
		[fog]
		$2
	END
	draw=("$BIN/viewer" render "$scratch/fog.toml" --size 1280x720 --turntable -o "$scratch/fog.jpg")
	"${draw[@]}" --frames 2
	command time -f "$1: %U s user, %S s system" "${draw[@]}" --frames "${FRAMES:-10}"
}

low=$'density = 0.1\nfalloff = 1'
measure even 'density = 0.1'
measure falloff "$low"
measure map "$low"$'\nmap = { texture = { procedural = "noise", size = 256 }, min = [0, 0], max = [40, 40], height = [0, 2] }'
