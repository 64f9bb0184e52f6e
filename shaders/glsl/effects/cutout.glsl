// What cut-out billboards and impostors share.
#ifndef CUTOUT_GLSL
#define CUTOUT_GLSL

#include "frame/outline.glsl"
#include "material/plain_views.glsl"

layout(constant_id = 102) const int views = 0; // four bits an output
layout(constant_id = 103) const int sampleCount = 1;

int viewOf(int outputIndex) { return (views >> (4 * outputIndex)) & 15; }

// Alpha to coverage, with an edge one pixel wide.
int coverageMask(float alpha, float cutoff) {
    float above = alpha - cutoff, change = fwidth(alpha);
    float coverage = sampleCount > 1 && change > 1e-4 && cutoff > 0.0 ? saturate(above / change + 0.5) : step(0.0, above);
    return (1 << int(coverage * float(sampleCount) + 0.5)) - 1;
}

#endif
