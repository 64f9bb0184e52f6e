// The pictures that show one property of a surface that has no material.
#ifndef PLAIN_VIEWS_GLSL
#define PLAIN_VIEWS_GLSL

#include "frame/frame.glsl"
#include "frame/view_kinds.glsl"
#include "material/surface.glsl"

vec4 plainProperty(int view, Surface s, vec2 uv, float depth) {
    vec3 color = vec3(0.5);
    if (view == VIEW_BASE_COLOR) color = s.baseColor.rgb;
    if (view == VIEW_NORMAL) color = s.normal * 0.5 + 0.5;
    if (view == VIEW_ROUGHNESS) color = vec3(s.roughness);
    if (view == VIEW_METALLIC) color = vec3(s.metallic);
    if (view == VIEW_OCCLUSION) color = vec3(s.occlusion);
    if (view == VIEW_EMISSIVE) color = s.emissive;
    if (view == VIEW_UV) color = vec3(uv, 0.0);
    if (view == VIEW_DEPTH) color = vec3(depth / frame.far);
    if (view == VIEW_WIREFRAME) color = WIRE_COLOR.rgb;
    return vec4(min(color, HALF_MAX), 1.0);
}

#endif
