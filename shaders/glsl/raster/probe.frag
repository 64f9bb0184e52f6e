#version 460
// Reports the point of a surface under one pixel.
// keep functions

#include "raster/fragment.glsl"

layout(push_constant) uniform Probe { float number; } probe;

layout(location = 0) out vec4 positionAndNumber;
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 uv;

const float NEARLY_CLEAR = 0.05;

void main() {
    Point p = fragmentPoint();
    if (alphaMode != ALPHA_OPAQUE) {
        if (surfaceAt(p).baseColor.a < (alphaMode == ALPHA_MASK ? material.alphaCutoff : NEARLY_CLEAR)) discard;
    }
    // Vertices are snapped to a grid, so the point lies a little off the pixel's centre.
    vec4 clip = frame.worldToClip * vec4(p.position, 1.0);
    vec2 back = -0.5 * clip.xy / clip.w;
    positionAndNumber = vec4(p.position + back.x * p.positionDx + back.y * p.positionDy, probe.number);
    normal = vec4(p.normal * p.side, 0.0);
    uv = p.at.uv + back.x * p.at.dx + back.y * p.at.dy;
}
