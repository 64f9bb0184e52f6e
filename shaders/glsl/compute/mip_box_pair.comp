#version 450
// The first two box levels of a texture that is mipped once. It compiles about as soon as one level does, and carries a quarter as much.
#include "compute/mip_area.glsl"
#include "compute/mip_told.glsl"

layout(local_size_x = 32, local_size_y = 4) in;

layout(binding = 0) uniform Sampled source;
layout(binding = 3) uniform writeonly Stored targets[2];

layout(push_constant) uniform Params {
    ivec4 size; // of the second level
    bvec3 meaning;
} params;

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID);
    meaning = params.meaning;
    if (any(greaterThanEqual(at, params.size.xyz))) return;
    vec4 second = vec4(0.0);
    [[dont_unroll]] for (int corner = 0; corner < 4; corner++) {
        ivec3 child = ivec3(2 * at.xy + ivec2(corner & 1, corner >> 1), at.z);
        vec4 first = vec4(0.0);
        [[unroll]] for (int i = 0; i < 4; i++) first += 0.25 * valueOf(texelFetch(source, ivec3(2 * child.xy + ivec2(i & 1, i >> 1), at.z), 0)).total;
        imageStore(targets[0], child, texelOf(first));
        second += 0.25 * first;
        if (corner == 3) break;
    }
    imageStore(targets[1], at, texelOf(second));
    if (toCarry) imageStore(carry, at, second);
}
