#version 460
// Draws opaque and cut-out billboards, which write depth.
// variant picture: -DOUTPUTS=1
// variant aov: -DOUTPUTS=4
// variant shadow: -DOUTPUTS=0

#define FRAGMENT_STAGE
#include "effects/billboard_varyings.glsl"
#include "effects/cutout.glsl"
#include "effects/sheet.glsl"

layout(set = 1, binding = 4) uniform sampler2DArray sheet;

layout(location = 0) in BILLBOARD_VARYINGS fragment;
#if OUTPUTS > 0
layout(location = 0) out vec4 outputs[OUTPUTS];
#endif

void main() {
    vec4 texel = crossFade(sheet, fragment.uv, fragment.frames);
    int mask = coverageMask(texel.a * fragment.opacity, fragment.edge);
    if (viewOf(0) == VIEW_WIREFRAME) mask = onOutline(fragment.uv) ? -1 : 0;
    if (mask == 0) discard;
#if OUTPUTS > 0
    gl_SampleMask[0] = mask;
    vec3 color = texel.rgb / max(texel.a, 1e-4);
    Surface s;
    s.baseColor = vec4(color * fragment.tint, 1.0);
    s.emissive = s.baseColor.rgb * (1.0 - fragment.lit);
    s.normal = fragment.normal;
    s.roughness = s.occlusion = 1.0;
    s.metallic = 0.0;
    for (int i = 0; i < OUTPUTS; i++) {
        vec4 shaded = vec4(min(color * fragment.gain + fragment.haze, HALF_MAX), 1.0);
        outputs[i] = viewOf(i) == VIEW_SHADED ? shaded : plainProperty(viewOf(i), s, fragment.uv, fragment.depth);
    }
#endif
}
