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

// The length of fog at full density that a stretch of a ray amounts to. Rise is the ray's height over the level
// at which the fog begins to thin, and then what each unit of length adds to that, both in falloffs.
float fullFogLength(vec2 stretch, vec2 rise) {
    vec2 heights = rise.x + rise.y * stretch;
    return (stretch.y - stretch.x) * (fogThins ? meanThinning(heights.x, heights.y) : 1.0);
}

// Each step reads the map at the level whose texels are half as long as the step, and takes the change of height exactly.
float mappedFogLength(vec3 origin, vec3 direction, float travelled) {
    // The frame is read before the loop, where each read would cost lavapipe a gather.
    vec4 place = frame.fogMapPlace, ranges = frame.fogMapRanges;
    float density = frame.fogDensity, thinning = frame.fogThinning, above = origin.y - frame.fogHeight;
    bool clamps = frame.fogMapClamps != 0u;

    // The steps are spent where there is fog: under eight falloffs above its top, and to three maps' widths beyond the scene.
    float reach = frame.far + 3.0 / min(abs(place.x), abs(place.y));
    vec2 marched = vec2(0.0, min(travelled, reach));
    if (fogThins) if (thinning * abs(direction.y) > 1e-20) {
        float crossing = clamp((max(ranges.z, ranges.w) + 8.0 / thinning - above) / direction.y, 0.0, marched.y);
        marched = direction.y > 0.0 ? vec2(0.0, crossing) : vec2(crossing, marched.y);
    }
    vec2 size = vec2(textureSize(fogMap, 0)), from = origin.xz * place.xy + place.zw, along = direction.xz * place.xy;
    float steps = clamp(ceil(0.5 * (marched.y - marched.x) * length(along * size)), 1.0, MOST_FOG_STEPS);
    float sum = 0.0, start = 0.0, stride = (marched.y - marched.x) / steps;
    // One more step at each end takes all that is left.
    for (float i = marched.x > 0.0 ? 0.0 : 1.0; i <= steps + 1.0 && start < travelled && sum * density < OPAQUE_FOG; i++) {
        float end = i > steps ? travelled : marched.x + stride * i;
        vec4 ends = from.xyxy + vec4(start * along, min(end, start + reach) * along), onMap = clamps ? clamp(ends, 0.0, 1.0) : ends;
        vec2 texel = textureLod(fogMap, 0.5 * (ends.xy + ends.zw), log2(max(0.5 * length((onMap.zw - onMap.xy) * size), 1.0))).rg;
        vec2 here = mix(ranges.xz, ranges.yw, texel);
        sum += max(here.x, 0.0) * fullFogLength(vec2(start, max(end, start)), vec2(above - here.y, direction.y) * thinning);
        start = end;
    }
    return sum * density < OPAQUE_FOG ? sum : 1e4 * sum;
}

// The share of a surface's light that is left after it has crossed the fog. The direction has unit length.
float fogClearness(vec3 origin, vec3 direction, float travelled) {
    if (hasFogMap) travelled = mappedFogLength(origin, direction, travelled);
    else if (fogThins) travelled = fullFogLength(vec2(0.0, travelled), vec2(origin.y - frame.fogHeight, direction.y) * frame.fogThinning);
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
