#!/usr/bin/env bash
# Draws docs/images/NAME.jpg for every demo, or for those in $DEMOS, and the plot of the filter modes. `make pictures` runs it.
source "$(dirname "$0")/lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p docs/images

demos=${DEMOS:-$("$BIN/viewer" demos | awk '{ sub(/^demo:/, "", $1); print $1 }')}
for name in $demos; do
	flags=(--size 640x360 --aa ssaa2)
	case $name in
	showcase) flags=(--size 1280x720 --aa ssaa2) ;;
	filters) flags=(--size 960x540 --compare "nearest,trilinear,feline") ;; # supersampling would hide what they do
	wrap) flags=(--size 640x360) ;;
	whitted) flags=(--size 640x360 --samples 64) ;;
	cornell | dispersion) flags=(--size 640x360 --samples 32) ;;
	esac
	say "$name"
	"$BIN/viewer" render "demo:$name" "${flags[@]}" -o "$scratch/$name.png"
	go run scripts/tojpeg.go "$scratch/$name.png" "docs/images/$name.jpg"
done

[[ -n ${DEMOS:-} ]] || PLOT=docs/images/filter-modes.svg bash scripts/bench/filters.sh
