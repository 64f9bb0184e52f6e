#!/usr/bin/env bash
# Prints the CPU time of a picture filled with each material layer. With RELEASED set to a folder that holds
# an earlier viewer, it compares the two on a material with no layer: compiling, rasterising and tracing.
source "$(dirname "$0")/../lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CACHE_HOME=$scratch/cache MULTUM_DEVICE=llvmpipe TIMEFORMAT='%U %S'

write_scene() {
	printf 'version = 1\n[[lights]]\nkind = "directional"\n[[objects]]\nshape = "sphere"\nmaterial = { roughness = 0.4, %s }\n' "$1" >"$scratch/scene.toml"
}

# The least of several runs, after one that fills the caches.
measure() {
	local name=$1 viewer=$2/viewer
	shift 2
	[[ $("$viewer" render --help) != *--sky-shadows* ]] || set -- --sky-shadows=off "$@"
	for _ in $(seq 0 "${RUNS:-3}"); do
		time "$viewer" render "$scratch/scene.toml" --eye=0,0,2 --target=0,0,0 -o "$scratch/out.png" "$@" >/dev/null
	done 2>&1 | awk -v name="$name" 'NR == 2 || NR > 2 && $1 + $2 < least { least = $1 + $2 } END { printf "%-28s %.2f s\n", name, least }'
}

write_scene 'metallic = 0'
for programs in ${RELEASED:+"$RELEASED"} "$BIN"; do
	echo "$programs"
	MESA_SHADER_CACHE_DISABLE=true measure compile "$programs" --size 16x16
	measure raster "$programs" --size 1000x1000
	measure trace "$programs" --size 200x200 --renderer trace
done
for layer in 'clearcoat = 1' 'sheen_color = 1' 'iridescence = 1' 'anisotropy = 0.8' 'diffuse_transmission = 0.5'; do
	write_scene "$layer"
	measure "$layer" "$BIN" --size 1000x1000
done

# The instructions that are left of a shader once it is specialised for one light and no layer. These do not wander.
count() {
	spirv-opt --set-spec-const-default-value 100:1 --freeze-spec-const --fold-spec-const-op-composite -O - -o - | spirv-dis | sed -n '/OpFunction /,$p' | wc -l
}
for shader in surface.solid.frag trace_light.tree.comp; do
	echo "$shader: $(count <"shaders/spirv/$shader.spv") instructions"
done
