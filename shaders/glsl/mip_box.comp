#version 450
// One level as the exact area average of the level above, at any size.
// variant flat:
// variant volume: -DVOLUME
#include "mip_texel.glsl"

layout(local_size_x = 32, local_size_y = 4) in;

layout(constant_id = 10) const bool toCarry = false;

layout(binding = 0) uniform Sampled source;
layout(binding = 1) uniform writeonly Stored target;
layout(binding = 2) uniform writeonly Stored carry;

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID), size = imageSize(target), above = textureSize(source, 0);
    if (any(greaterThanEqual(at, size))) return;

    // An axis that keeps its size has one tap, an even one two and an odd one three.
    ivec3 stride = min(above / size, 2), taps = stride + above - stride * size;
    vec3 scale = vec3(size) / vec3(above);
    vec3 weights[3] = {mix(scale, vec3(size - at) / vec3(above), equal(taps, ivec3(3))), scale, vec3(at + 1) / vec3(above)};

    Sum sum = Sum(vec4(0.0), 0.0);
    for (int z = 0; z < taps.z; z++) {
        for (int y = 0; y < taps.y; y++) {
            for (int x = 0; x < taps.x; x++) {
                add(sum, texelFetch(source, at * stride + ivec3(x, y, z), 0), weights[x].x * weights[y].y * weights[z].z);
            }
        }
    }
    imageStore(target, at, encode(mean(sum)));
    if (toCarry) imageStore(carry, at, mean(sum));
}
