#version 460
// Blends or adds billboards from several sheets, in one draw so that they can be sorted together.
// variant single:
// variant multi: -DMULTISAMPLED
// keep functions

#define FRAGMENT_STAGE
#include "effects/billboard_varyings.glsl"
#include "frame/frame.glsl"
#include "frame/outline.glsl"
#include "effects/sheet.glsl"
#include "frame/view_kinds.glsl"
#include "volume/fog.glsl"

layout(early_fragment_tests) in;

layout(constant_id = 2) const int sheetCount = 1;
layout(constant_id = 3) const bool anySoft = false;
layout(constant_id = 102) const int views = 0;
layout(constant_id = 103) const int sampleCount = 1;

const int MAX_SHEETS = 12;
const int view = views & 15;

layout(set = 1, binding = 4) uniform sampler2DArray sheets[MAX_SHEETS];
#ifdef MULTISAMPLED
layout(set = 1, binding = 5) uniform sampler2DMS sceneDepth;
#else
layout(set = 1, binding = 5) uniform sampler2D sceneDepth;
#endif

layout(location = 0) in BILLBOARD_VARYINGS fragment;
layout(location = 0) out vec4 color;

// Not every device can index samplers by a value that varies within a draw.
#define TRY_SHEET(i) if (i < sheetCount) { if (sheetCount == 1 || fragment.sheet == i) texel = crossFade(sheets[i], fragment.uv, fragment.frames); }

vec4 sheetTexel() {
    vec4 texel = vec4(0.0);
    TRY_SHEET(0) TRY_SHEET(1) TRY_SHEET(2) TRY_SHEET(3) TRY_SHEET(4) TRY_SHEET(5)
    TRY_SHEET(6) TRY_SHEET(7) TRY_SHEET(8) TRY_SHEET(9) TRY_SHEET(10) TRY_SHEET(11)
    return texel;
}

// The distance along the line of sight to the scene at one sample of this pixel.
float depthOfScene(int sampleIndex) {
    float stored = texelFetch(sceneDepth, ivec2(gl_FragCoord.xy), sampleIndex).r;
    if (stored <= 0.0) return 1e30;
    return frame.orthographic != 0u ? mix(frame.far, frame.near, stored) : frame.near / stored;
}

// Lorach, "Soft Particles", 2007. Only the samples that the billboard is in front of count, or silhouettes would get a halo.
float softFade(float softness) {
    float sum = 0.0, shown = 0.0;
    for (int i = 0; i < sampleCount; i++) {
        float gap = depthOfScene(i) - fragment.depth;
        sum += smoothstep(0.0, softness, gap);
        shown += step(0.0, gap);
    }
    return sum / max(shown, 1.0) * smoothstep(0.0, softness, fragment.depth - frame.near);
}

void main() {
    vec4 texel = sheetTexel() * fragment.opacity;
    if (anySoft) {
        if (fragment.edge > 0.0) texel *= softFade(fragment.edge);
    }
    if (fogCount > 0) if (view == VIEW_SHADED) texel *= fogTransmittanceToEye(gl_FragCoord.xy, fragment.depth);
    vec3 light = texel.rgb * fragment.gain + texel.a * fragment.haze;
    if (view != VIEW_SHADED) light = texel.rgb * fragment.tint * (view == VIEW_EMISSIVE ? 1.0 - fragment.lit : 1.0);
    color = vec4(min(light, HALF_MAX), texel.a * fragment.hiding);
    if (view == VIEW_WIREFRAME) color = onOutline(fragment.uv) ? WIRE_COLOR : vec4(0.0);
}
