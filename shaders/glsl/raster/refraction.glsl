// Looks through glass, into a mip chain of the opaque surfaces and past them to the sky.
#ifndef REFRACTION_GLSL
#define REFRACTION_GLSL

#include "bsdf/transmission.glsl"
#include "lib/spline.glsl"

layout(constant_id = 111) const bool skyBehind = true;
layout(constant_id = 112) const bool anyFrost = false; // or else the chain has one level

layout(set = 3, binding = 3) uniform texture2D backdrop; // premultiplied by how much of the sky it hides

// The depth of the opaque surfaces at a sample of a pixel. The shader that includes this defines it.
float opaqueDepth(ivec2 pixel, int sampleIndex);

vec4 smoothBackdrop(vec2 uv, float level) {
    vec2 before;
    vec4 at = splineTaps(uv, max(floor(frame.size * exp2(-level)), 1.0), before);
    vec4 above = mix(textureLod(sampler2D(backdrop, skySampler), at.zy, level), textureLod(sampler2D(backdrop, skySampler), at.xy, level), before.x);
    vec4 below = mix(textureLod(sampler2D(backdrop, skySampler), at.zw, level), textureLod(sampler2D(backdrop, skySampler), at.xw, level), before.x);
    return mix(below, above, before.y);
}

vec4 frostedBackdrop(vec2 uv, float pixels, vec4 sharp) {
    float level = clamp(log2(max(pixels, 1.0)), 0.0, floor(log2(max(frame.size.x, frame.size.y))));
    return mix(level < 1.0 ? sharp : smoothBackdrop(uv, floor(level)), smoothBackdrop(uv, ceil(level)), fract(level));
}

// The width in pixels over which a rough wall spreads light. What is behind is taken to lie halfway to the scene's far end.
float frostWidth(vec3 position, float roughness) {
    float depth = viewDepth(position), beyond = 0.5 * max(frame.far - depth, 0.0);
    float pixel = 2.0 * frame.halfHeight / frame.size.y * (frame.orthographic != 0u ? 1.0 : depth + beyond);
    return 2.0 * roughness * roughness * beyond / pixel;
}

// What lies behind the point where a ray of one index leaves the material, as KHR_materials_volume estimates it.
vec4 behindExit(vec3 position, vec3 toEye, vec3 normal, float thickness, float ior, float roughness) {
    vec3 exit = position + refract(-toEye, normal, 1.0 / max(ior, 1.0)) * thickness;
    vec2 uv = gl_FragCoord.xy / frame.size;
    if (thickness > 0.0) {
        vec4 clip = frame.worldToClip * vec4(exit, 1.0);
        vec2 bent = clamp(0.5 + 0.5 * clip.xy / max(clip.w, 1e-20), 0.0, 0.9999);
        // What stands in front of the glass cannot be seen through it.
        if (opaqueDepth(ivec2(bent * frame.size), 0) <= gl_FragCoord.z) uv = bent;
    }
    vec4 behind = textureLod(sampler2D(backdrop, skySampler), uv, 0.0);
    if (anyFrost) behind = frostedBackdrop(uv, frostWidth(position, roughness), behind);
    if (!skyBehind) return behind;
    float pixelAngle = frame.orthographic != 0u ? 0.0 : 2.0 * frame.halfHeight / frame.size.y;
    return vec4(behind.rgb + (1.0 - behind.a) * expose(skyThroughLobe(exit, -directionToEye(exit), pixelAngle, roughness, frame.skyBlur)), 1.0);
}

vec4 dispersedBehind(vec3 position, vec3 toEye, vec3 normal, Surface s, float roughness) {
    vec3 indices = dispersedIOR(s);
    vec4 behind = vec4(0.0);
    for (int i = 0; i < 3; i++) {
        vec4 ofOne = behindExit(position, toEye, normal, s.thickness, indices[i], roughness);
        behind += vec4(ofOne.rgb * vec3(equal(ivec3(0, 1, 2), ivec3(i))), ofOne.a / 3.0);
    }
    return behind;
}

// The exposed light that reaches the far side of glass on its way to the eye, before any tint.
vec4 behindGlass(vec3 position, vec3 toEye, Surface s, Lobes l) {
    float roughness = sheetRoughness(s, s.roughness);
    // Two refractions turn a ray by less than the one reflection that stands for a sheet.
    if (hasInterior) roughness = s.roughness * sqrt(0.5 * saturate(s.ior - 1.0));
    if (hasDispersion) return dispersedBehind(position, toEye, l.normal, s, roughness);
    return behindExit(position, toEye, l.normal, hasInterior ? s.thickness : 0.0, s.ior, roughness);
}

#endif
