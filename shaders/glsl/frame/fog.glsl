// The fog that fades surfaces to a colour with distance.
#ifndef FRAME_FOG_GLSL
#define FRAME_FOG_GLSL

#include "frame/frame.glsl"

layout(constant_id = 107) const bool fogThins = false; // with height
layout(constant_id = 108) const bool hasFogMap = false;

layout(set = 0, binding = 13) uniform sampler2D fogMap;

const float MOST_FOG_STEPS = 32.0;
const float OPAQUE_FOG = 12.0; // an optical depth that even the sun hardly gets through

// The mean of min(1, exp(-h)) as h goes evenly from a to b.
float meanThinning(float a, float b) {
    float low = min(a, b), high = max(a, b), start = max(low, 0.0), rise = max(high, 0.0) - start;
    float above = low >= 0.0 ? 1.0 : rise / max(high - low, 1e-30);
    return 1.0 - above + above * exp(-start) * (rise < 0.01 ? 1.0 - 0.5 * rise : (1.0 - exp(-rise)) / rise);
}

// The length of fog at full density that a stretch of a ray amounts to, if the fog begins to thin at one level all along it.
float fullFogLength(vec3 origin, vec3 direction, vec2 stretch, float level) {
    vec2 heights = (origin.y - level + direction.y * stretch) * frame.fogThinning;
    return (stretch.y - stretch.x) * (fogThins ? meanThinning(heights.x, heights.y) : 1.0);
}

vec2 fogMapAt(vec3 position) { return position.xz * frame.fogMapPlace.xy + frame.fogMapPlace.zw; }

// Each step reads the map at the level whose texels are half as long as the step, and takes the change of height exactly.
float mappedFogLength(vec3 origin, vec3 direction, float travelled) {
    // The steps are spent where there is fog: under eight falloffs above its top, and to three maps' widths beyond the scene.
    float reach = frame.far + 3.0 / min(abs(frame.fogMapPlace.x), abs(frame.fogMapPlace.y));
    vec2 marched = vec2(0.0, min(travelled, reach));
    if (fogThins) if (frame.fogThinning * abs(direction.y) > 1e-20) {
        float top = frame.fogHeight + max(frame.fogMapRanges.z, frame.fogMapRanges.w) + 8.0 / frame.fogThinning;
        float crossing = clamp((top - origin.y) / direction.y, 0.0, marched.y);
        marched = direction.y > 0.0 ? vec2(0.0, crossing) : vec2(crossing, marched.y);
    }
    vec2 size = vec2(textureSize(fogMap, 0));
    float steps = clamp(ceil(0.5 * (marched.y - marched.x) * length(direction.xz * frame.fogMapPlace.xy * size)), 1.0, MOST_FOG_STEPS);
    float sum = 0.0, start = 0.0, stride = (marched.y - marched.x) / steps;
    // One more step at each end takes all that is left.
    for (float i = marched.x > 0.0 ? 0.0 : 1.0; i <= steps + 1.0 && start < travelled && sum * frame.fogDensity < OPAQUE_FOG; i++) {
        float end = i > steps ? travelled : marched.x + stride * i;
        vec4 ends = vec4(fogMapAt(origin + start * direction), fogMapAt(origin + min(end, start + reach) * direction));
        vec4 onMap = frame.fogMapClamps != 0u ? clamp(ends, 0.0, 1.0) : ends;
        vec2 texel = textureLod(fogMap, 0.5 * (ends.xy + ends.zw), log2(max(0.5 * length((onMap.zw - onMap.xy) * size), 1.0))).rg;
        vec2 here = mix(frame.fogMapRanges.xz, frame.fogMapRanges.yw, texel);
        sum += max(here.x, 0.0) * fullFogLength(origin, direction, vec2(start, max(end, start)), frame.fogHeight + here.y);
        start = end;
    }
    return sum * frame.fogDensity < OPAQUE_FOG ? sum : 1e4 * sum;
}

// The share of a surface's light that is left after it has crossed the fog. The direction has unit length.
float fogClearness(vec3 origin, vec3 direction, float travelled) {
    if (hasFogMap) travelled = mappedFogLength(origin, direction, travelled);
    else if (fogThins) travelled = fullFogLength(origin, direction, vec2(0.0, travelled), frame.fogHeight);
    return exp(-frame.fogDensity * travelled);
}

// The same on the way to the camera.
float fogClearnessAt(vec3 position) {
    if (!fogThins && !hasFogMap) return exp(-frame.fogDensity * distance(frame.eye, position));
    float travelled = frame.orthographic != 0u ? max(viewDepth(position), 0.0) : distance(frame.eye, position);
    vec3 toEye = directionToEye(position);
    return fogClearness(position + toEye * travelled, -toEye, travelled);
}

// The sky along a ray. Fog that does not thin would hide it all, so that only rises a little above the horizon, for distant ground to melt into.
vec3 behindFog(vec3 radiance, vec3 origin, vec3 direction) {
    if (fogThins) return mix(frame.fogColor, radiance, fogClearness(origin, direction, 1e4 * (frame.far + abs(origin.y - frame.fogHeight) + 1.0 / max(frame.fogThinning, 1e-20))));
    return frame.fogDensity > 0.0 ? mix(frame.fogColor, radiance, smoothstep(0.0, 0.3, direction.y)) : radiance;
}

#endif
