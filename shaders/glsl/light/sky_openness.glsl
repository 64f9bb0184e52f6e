// How much of the sky's light reaches the surface that each pixel shows.
#ifndef SKY_OPENNESS_GLSL
#define SKY_OPENNESS_GLSL

#extension GL_EXT_samplerless_texture_functions : require
#include "frame/frame.glsl"

// A texel holds the surface's depth and four shares, of the diffuse light's red, green and blue and of the
// specular light. Two shares of twelve bits make a whole number that a float holds exactly.
vec4 packOpenness(float depth, vec4 open) {
    vec4 codes = round(clamp(open, 0.0, 1.0) * 4095.0);
    return vec4(depth, codes.xz + 4096.0 * codes.yw, 0.0);
}

vec4 unpackOpenness(vec4 texel) {
    vec2 high = floor(texel.yz / 4096.0);
    return vec4(texel.yz - 4096.0 * high, high).xzyw / 4095.0;
}

#ifndef WRITES_OPENNESS
layout(constant_id = 105) const bool hasSkyShadows = false;
layout(set = 0, binding = 12) uniform texture2D skyOpenness;

// The image has one sample a pixel, so a fragment at an edge may find its surface in a neighbour. Slack is how far its depth changes over a pixel.
vec4 opennessAt(vec2 pixel, float depth, float slack) {
    ivec2 size = textureSize(skyOpenness, 0), middle = ivec2(pixel / frame.size * vec2(size));
    vec4 best = texelFetch(skyOpenness, middle, 0);
    bool found = abs(best.x - depth) <= slack * max(frame.size.x / float(size.x), 1.0) + 1e-4 * depth;
    // lavapipe runs both sides of a branch, but does leave a loop that it cannot unroll.
    for (ivec2 offset = ivec2(-1, found ? 2 : -1); offset.y < 2; offset = offset.x < 1 ? offset + ivec2(1, 0) : ivec2(-1, offset.y + 1)) {
        vec4 other = texelFetch(skyOpenness, clamp(middle + offset, ivec2(0), size - 1), 0);
        if (abs(other.x - depth) < abs(best.x - depth)) best = other;
    }
    return unpackOpenness(best);
}

// What blocks the sky is taken to have this surface's colour and to send some light back, to and fro.
// A surface that faces straight up sees only undersides, which send next to none.
vec4 withBounces(vec4 open, vec3 diffuse, float normalUp) {
    vec3 returned = saturate(diffuse) * (0.85 * saturate(3.0 - 3.0 * normalUp));
    return vec4(open.rgb / (1.0 - returned * (1.0 - open.rgb)), open.a);
}
#endif

#endif
