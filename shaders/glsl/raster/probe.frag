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
    positionAndNumber = vec4(p.position, probe.number);
    normal = vec4(p.normal * p.side, 0.0);
    uv = fragment.uv;
}
