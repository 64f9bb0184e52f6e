#version 460
// Turns the sums of sky_sums.glsl into shares. It averages the wide lights' pattern over each surface, and leaves a sun's shadow sharp.

#include "raster/sky_sums.glsl"

layout(set = 1, binding = 2) uniform texture2DArray sums;

layout(location = 0) out vec4 openness;

// Light does not bounce here, so this share stands in for it. A closed room is then dim, not black.
const float LEAST_OPENNESS = 0.03;

ivec2 last;

float zAt(ivec2 pixel) { return texelFetch(receiverDepth, clamp(pixel, ivec2(0), last), 0).r; }
vec3 normalAt(ivec2 pixel) { return unpackDirection(texelFetch(receiverNormals, pixel, 0).xy); }
vec4 sumAt(ivec2 pixel, int layer) { return texelFetch(sums, ivec3(pixel, layer), 0); }

// Of the two sides, the one that changes less is likelier to be the same surface.
float slopeAlong(ivec2 pixel, ivec2 axis, float z) { return min(abs(zAt(pixel + axis) - z), abs(zAt(pixel - axis) - z)); }

// The means of the wide lights' sums round a pixel.
void averageWide(ivec2 pixel, float z, out vec4 lit, out vec4 whole) {
    // The window keeps its size at the picture's border, so that it holds the whole pattern.
    ivec2 middle = clamp(pixel, min(ivec2(PATTERN / 2), last), max(last - PATTERN / 2, 0));
    float slack = 4.0 * (slopeAlong(pixel, ivec2(1, 0), z) + slopeAlong(pixel, ivec2(0, 1), z)) + 0.005 * z;
    vec3 normal = normalAt(pixel);
    float total = 1e-7;
    lit = whole = vec4(0.0);
    for (int i = 0; i < (PATTERN + 1) * (PATTERN + 1); i++) {
        ivec2 offset = ivec2(i % (PATTERN + 1), i / (PATTERN + 1)) - PATTERN / 2, other = clamp(middle + offset, ivec2(0), last);
        vec2 ends = mix(vec2(1.0), vec2(0.5), equal(abs(offset), ivec2(PATTERN / 2)));
        float weight = ends.x * ends.y * step(abs(zAt(other) - z), slack) * saturate(3.0 * dot(normal, normalAt(other)) - 1.5);
        lit += weight * sumAt(other, SUM_LIT);
        whole += weight * sumAt(other, SUM_WHOLE);
        total += weight;
    }
    lit = lit / total + 1e-7;
    whole = whole / total + 1e-7;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    last = ivec2(frame.size) - 1;
    float z = zAt(pixel);
    vec4 lit, whole;
    averageWide(pixel, z, lit, whole);
    vec4 open = (lit + sumAt(pixel, SUMS_SHARP + SUM_LIT)) / (whole + sumAt(pixel, SUMS_SHARP + SUM_WHOLE));
    // The maps' texels let a surface shadow itself by about a hundredth, which must not dim an open one.
    open = mix(open, vec4(1.0), smoothstep(0.94, 0.985, open));
    openness = packOpenness(depthOf(z), sqrt(mix(open * open, vec4(1.0), square(LEAST_OPENNESS))));
}
