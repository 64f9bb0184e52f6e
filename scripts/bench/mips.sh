#!/usr/bin/env bash
# Times the mip kernels against a blit chain, and texbake mips against OpenImageIO's maketx
# as whole processes with empty caches. Then shows how time and memory grow with the size.
source "$(dirname "$0")/../lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$BIN/texbake" bench --only mips/ --device llvmpipe --runs 21
swiftshader=/usr/lib/chromium/vk_swiftshader_icd.json
if [[ -f $swiftshader ]]; then
	VK_ICD_FILENAMES=$swiftshader "$BIN/texbake" bench --only mips/ --runs 3
fi

# A gradient under seeded grain, which compresses about as a photograph does.
for side in 2048 4096 8192; do
	oiiotool --pattern fill:topleft=.6,.2,.1:topright=.2,.5,.2:bottomleft=.1,.2,.6:bottomright=.7,.7,.5 "${side}x$side" 3 \
		--noise:type=gaussian:stddev=0.02:seed=1 -d uint8 --attrib png:compressionLevel 1 -o "$scratch/albedo-$side.png"
done

# Mesa's shader cache follows XDG_CACHE_HOME, as Multum's does.
texbake=(env "XDG_CACHE_HOME=$scratch/out/cache" "$BIN/texbake" mips --device llvmpipe -o "$scratch/out/albedo.ktx2")
empty="rm -rf ${scratch@Q}/out && mkdir ${scratch@Q}/out"

for filters in box:box lanczos:lanczos3; do
	ours=("${texbake[@]}" --filter "${filters%:*}" "$scratch/albedo-4096.png")
	rival=(maketx --filter "${filters#*:}" --compression none "$scratch/albedo-4096.png" -o "$scratch/out/albedo.tx")
	hyperfine --runs "${RUNS:-7}" --prepare "$empty" \
		--command-name "texbake mips, ${filters%:*}, on lavapipe" "${ours[*]@Q}" --command-name "maketx, ${filters#*:}" "${rival[*]@Q}"
done

for filter in box lanczos; do
	for side in 2048 4096 8192; do
		eval "$empty"
		command time -f "texbake mips, $filter, ${side}x$side: %e s, %M KiB at the peak" \
			"${texbake[@]}" --filter "$filter" "$scratch/albedo-$side.png" >/dev/null
	done
done
