#!/usr/bin/env bash
# Times texbake env against Filament's cmgen, as whole processes with empty caches, then measures its error.
source "$(dirname "$0")/../lib/common.sh"

sky=${MULTUM_CORPUS:?Set MULTUM_CORPUS to a folder with environments/sunrise.hdr.}/environments/sunrise.hdr
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Mesa's shader cache follows XDG_CACHE_HOME, as Multum's does.
ours=(env "XDG_CACHE_HOME=$scratch/cache" "$BIN/texbake" env "$sky" -o "$scratch/texbake" --device llvmpipe)
rival=(cmgen -q --no-mirror --format=exr --size=256 "--ibl-ld=$scratch/cmgen" "$sky")

hyperfine --runs "${RUNS:-3}" --prepare "rm -rf ${scratch@Q}/*" \
	--command-name "texbake env on lavapipe" "${ours[*]@Q}" --command-name cmgen "${rival[*]@Q}"

rm -rf "${scratch:?}"/*
command time -f 'texbake env: %M KiB at the peak' "${ours[@]}"
command time -f 'cmgen: %M KiB at the peak' "${rival[@]}"

"$BIN/texbake" bench --only env/ --device llvmpipe
MULTUM_DEVICE=llvmpipe go test ./compute -count=1 -v -run IntegralOnRealSkies -sky-samples "${SKY_SAMPLES:-1000}"
