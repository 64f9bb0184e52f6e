#version 460
// Scales a picture of any kind into a part of the window, in linear light, over black.
// variant flat: -DSampled=sampler2D
// variant volume: -DSampled=sampler3D -DVOLUME
// variant multisampled: -DSampled=sampler2DMS -DMULTISAMPLED
#include "lib/common.glsl"

layout(constant_id = 0) const bool decode = false; // the picture holds sRGB codes, and its format does not say so
layout(constant_id = 1) const bool encode = false; // the same, of the window
layout(constant_id = 2) const bool gray = false;
layout(constant_id = 3) const bool scaled = false;

layout(push_constant) uniform Params {
    vec2 corner, size; // of the picture, in pixels
    int samples;
} params;
layout(binding = 0) uniform Sampled picture;

layout(location = 0) out vec4 result;

const int MOST_TAPS = 32; // along each axis

vec3 overBlack(vec4 texel) {
    texel = clamp(mix(texel, vec4(0.0), isNaN(texel)), 0.0, 1.0);
    vec3 color = gray ? texel.rrr : texel.rgb;
    if (decode) color = decodeSRGB(color);
    return color * texel.a;
}

// Texels are fetched, not sampled, since a device need not filter every format.
#if defined(MULTISAMPLED)
ivec2 pictureSize() { return textureSize(picture); }
vec3 light(ivec2 at) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < params.samples; i++) sum += overBlack(texelFetch(picture, at, i));
    return sum / float(params.samples);
}
#elif defined(VOLUME)
ivec2 pictureSize() { return textureSize(picture, 0).xy; }
vec3 light(ivec2 at) { return overBlack(texelFetch(picture, ivec3(at, 0), 0)); }
#else
ivec2 pictureSize() { return textureSize(picture, 0); }
vec3 light(ivec2 at) { return overBlack(texelFetch(picture, at, 0)); }
#endif

// A tent as wide as a texel or a pixel, whichever is larger.
vec3 filtered(vec2 pixel) {
    vec2 texelsPerPixel = vec2(pictureSize()) / params.size;
    vec2 center = pixel * texelsPerPixel - 0.5, radius = max(texelsPerPixel, 1.0);
    ivec2 first = max(ivec2(floor(center - radius)) + 1, 0), last = min(ivec2(ceil(center + radius)) - 1, pictureSize() - 1);
    ivec2 stride = ((last - first) / MOST_TAPS + 1) | 1; // odd, so that fine stripes still average out
    vec4 sum = vec4(0.0);
    for (int y = first.y; y <= last.y; y += stride.y) {
        for (int x = first.x; x <= last.x; x += stride.x) {
            vec2 weight = 1.0 - abs(vec2(x, y) - center) / radius;
            sum += weight.x * weight.y * vec4(light(ivec2(x, y)), 1.0);
        }
    }
    return sum.rgb / sum.a;
}

void main() {
    vec2 pixel = gl_FragCoord.xy - params.corner;
    result = vec4(0.0, 0.0, 0.0, 1.0);
    if (any(lessThan(pixel, vec2(0.0))) || any(greaterThan(pixel, params.size))) return;
    if (scaled) result.rgb = filtered(pixel);
    else result.rgb = light(ivec2(pixel));
    if (encode) result.rgb = encodeSRGB(result.rgb);
}
