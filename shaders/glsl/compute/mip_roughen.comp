#version 450
// Adds to a level's roughness the spread of the normals under each texel. Squared GGX alphas add:
// Neubelt and Pettineo, "Crafting a Next-Gen Material Pipeline for The Order: 1886", 2013.
#include "lib/common.glsl"

layout(local_size_x = 32, local_size_y = 4) in;

layout(constant_id = 0) const int channel = 0;
layout(constant_id = 1) const bool srgb = false;

layout(binding = 0) uniform sampler2DArray source;
layout(binding = 1) uniform writeonly image2DArray target;
layout(binding = 2, rgba8) uniform readonly image2DArray spread; // see encodeSpread

layout(push_constant) uniform Params {
    ivec4 size;
    vec2 toSpread; // texels of the spread to one of this level
    int lastLayer; // of the spread
    float gain;
} params;

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID);
    if (any(greaterThanEqual(at, params.size.xyz))) return;

    vec4 texel = texelFetch(source, at, 0);
    vec4 bytes = imageLoad(spread, ivec3((vec2(at.xy) + 0.5) * params.toSpread, min(at.z, params.lastLayer)));
    float added = params.gain * uintBitsToFloat(packUnorm4x8(bytes));
    if (added == 0.0) return;
    float roughness = srgb ? decodeSRGB(vec3(texel[channel])).x : texel[channel];
    roughness = sqrt(sqrt(min(square(square(roughness)) + added, 1.0)));
    texel[channel] = srgb ? encodeSRGB(vec3(roughness)).x : roughness;
    imageStore(target, at, texel);
}
