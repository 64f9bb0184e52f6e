#version 450
// Up to five box levels a dispatch, for GPUs: a workgroup takes 32x32 texels down to one in shared memory.
#include "compute/mip_area.glsl"

const int SIDE = 16;
const int MOST_LEVELS = 5;

layout(local_size_x = SIDE, local_size_y = SIDE) in;

layout(binding = 0) uniform Sampled source;
layout(binding = 3) uniform writeonly Stored targets[MOST_LEVELS];

layout(push_constant) uniform Params {
    ivec4 size; // of the first target
    int levels; // both sides of the source are multiples of 2 to this power
} params;

// Steps write the two halves in turn, so one barrier a step is enough.
shared vec4 tile[SIDE * SIDE + SIDE * SIDE / 4];

int slot(int level, ivec2 place) { return (level & 1) * SIDE * SIDE + place.y * (SIDE >> level) + place.x; }

void main() {
    int thread = int(gl_LocalInvocationIndex);
    [[unroll]] for (int level = 0; level < MOST_LEVELS; level++) {
        // The threads still at work are the first ones, so that whole subgroups retire.
        int side = SIDE >> level;
        ivec2 place = ivec2(thread % side, thread / side);
        ivec3 at = ivec3(ivec2(gl_WorkGroupID.xy) * side + place, gl_WorkGroupID.z);
        if (level < params.levels && place.y < side && all(lessThan(at.xy, params.size.xy >> level))) {
            vec4 value;
            if (level == 0) {
                value = meanOfQuad(source, at);
            } else {
                int upper = slot(level - 1, 2 * place), lower = upper + 2 * side;
                value = 0.25 * tile[upper] + 0.25 * tile[upper + 1] + 0.25 * tile[lower] + 0.25 * tile[lower + 1];
            }
            tile[slot(level, place)] = value;
            imageStore(targets[level], at, encode(value));
            if (toCarry && level == params.levels - 1) imageStore(carry, at, value);
        }
        if (level < MOST_LEVELS - 1) barrier();
    }
    if (!fromCarry) reportTransparency();
}
