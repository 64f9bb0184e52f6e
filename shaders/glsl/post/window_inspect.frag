#version 460
// One flat picture, panned and zoomed, over a checkerboard. Right of a wipe, another of the same size may take its place.
#include "lib/common.glsl"

layout(constant_id = 0) const bool wiped = false;

layout(push_constant) uniform Params {
    vec2 corner;    // of the picture, in pixels
    vec2 texelSize; // in pixels
    vec2 handle;    // of the wipe, in pixels
    float gain;
    float scale;    // pixels in one of the desktop's units
    int channels;
} params;

layout(binding = 0) uniform sampler2D picture;
layout(binding = 1) uniform sampler2D other;

layout(location = 0) out vec4 result;

const int RGBA = 0, RGB = 1, RED = 2, ALPHA = 5;
const vec3 BACKDROP = vec3(0.014, 0.015, 0.018);

vec4 texelOf(sampler2D source, vec2 at, float zoom) {
    // Enlarged texels are squares, blended only across the pixel that holds their edge.
    vec2 inside = fract(at) - 0.5;
    vec2 plateau = max(0.5 - 0.5 / params.texelSize, 0.0);
    vec2 sharp = floor(at) + 0.5 + (inside - clamp(inside, -plateau, plateau)) * params.texelSize;
    if (zoom >= 4.0 || params.texelSize == vec2(1.0)) return texelFetch(source, ivec2(at), 0);
    return textureLod(source, (zoom > 1.0 ? sharp : at) / vec2(textureSize(source, 0)), max(-log2(zoom), 0.0));
}

vec3 pictureColor() {
    vec2 at = (gl_FragCoord.xy - params.corner) / params.texelSize;
    if (any(lessThan(at, vec2(0.0))) || any(greaterThanEqual(at, vec2(textureSize(picture, 0))))) return BACKDROP;
    float zoom = min(params.texelSize.x, params.texelSize.y);
    vec4 texel = texelOf(picture, at, zoom);
    if (wiped) {
        if (gl_FragCoord.x > params.handle.x) texel = texelOf(other, at, zoom);
    }

    vec3 color = texel.rgb;
    if (params.channels == ALPHA) color = decodeSRGB(vec3(saturate(texel.a)));
    else if (params.channels >= RED) color = vec3(texel[params.channels - RED]);
    color = any(isNaN(color.rgbb)) ? vec3(1.0, 0.0, 1.0) : saturate(color * params.gain);

    if (params.channels == RGBA) {
        ivec2 cell = ivec2(gl_FragCoord.xy / (8.0 * params.scale));
        color = mix(vec3(((cell.x ^ cell.y) & 1) == 0 ? 0.13 : 0.22), color, saturate(texel.a));
    }
    // A grid between large texels.
    vec2 fromEdge = fract(at) * params.texelSize;
    if (min(fromEdge.x, fromEdge.y) < 1.0) {
        color = mix(color, vec3(luminance(color) > 0.04 ? 0.0 : 0.12), 0.3 * smoothstep(16.0, 32.0, zoom));
    }
    return color;
}

// How much of a pixel a shape covers, from the distance to its edge in the desktop's units.
float coverage(float outside) { return saturate(0.5 - outside * params.scale); }

// A light line with a dark rim, which shows on any picture, and a knob with two arrows.
vec3 withWipe(vec3 color) {
    vec2 from = abs(gl_FragCoord.xy - params.handle) / params.scale;
    float outside = min(from.x - 1.0, length(from) - 13.0);
    float arrows = max(2.5 - from.x, (from.x + from.y - 8.5) * 0.7071);
    color = mix(color, vec3(0.0), 0.5 * coverage(outside - 1.0));
    color = mix(color, vec3(0.9), coverage(outside));
    return mix(color, BACKDROP, coverage(arrows));
}

void main() {
    result = vec4(pictureColor(), 1.0);
    if (wiped) result.rgb = withWipe(result.rgb);
}
