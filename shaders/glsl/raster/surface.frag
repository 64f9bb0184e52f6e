#version 460
// Shades an opaque or cut-out surface. Writing a sample mask defeats early depth tests, so solid surfaces have a variant without.
// variant solid: -DOUTPUTS=1
// variant cutout: -DOUTPUTS=1 -DCUTOUT
// variant aov: -DOUTPUTS=4 -DCUTOUT
// variant dense_solid: -DOUTPUTS=1 -DDENSE
// variant dense_aov: -DOUTPUTS=4 -DDENSE
// keep functions

#define LEVELS_APART
#include "raster/shade.glsl"

layout(constant_id = 103) const int sampleCount = 1;
layout(constant_id = 104) const bool wires = false;

layout(location = 0) out vec4 outputs[OUTPUTS];

void main() {
    Point p = fragmentPoint();
    Surface s = surfaceAt(p);
    Lobes l;
    if (wires) outputs[0] = vec4(wireColor(p, s), 1.0);
    else if (showsLight) outputs[0] = shade(p, s, l);
    else outputs[0] = property(views & 15, p, s);
#if OUTPUTS > 1
    outputs[1] = property((views >> 4) & 15, p, s);
    outputs[2] = property((views >> 8) & 15, p, s);
    outputs[3] = property((views >> 12) & 15, p, s);
#endif
#ifdef CUTOUT
    // Alpha to coverage by hand, so that covered samples keep an alpha of 1. The edge is one pixel wide.
    int covered = sampleCount;
    if (alphaMode == ALPHA_MASK) {
        float above = s.baseColor.a - material.alphaCutoff, change = fwidth(s.baseColor.a);
        float coverage = sampleCount > 1 && change > 1e-4 ? saturate(above / change + 0.5) : step(0.0, above);
        covered = int(coverage * float(sampleCount) + 0.5);
        if (covered == 0) discard;
    }
    gl_SampleMask[0] = (1 << covered) - 1;
#endif
}
