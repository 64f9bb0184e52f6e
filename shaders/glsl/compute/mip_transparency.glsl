// How a kernel asks for mip_fill.comp to run.
#ifndef MIP_TRANSPARENCY_GLSL
#define MIP_TRANSPARENCY_GLSL

#include "compute/mip_texel.glsl"

const int FILLS = 16;
// The workgroups of mip_fill.comp for each level. W holds the depth, and Z is 0 until there is work.
layout(binding = 2) buffer Fills { uvec4 groups[FILLS]; } fills;

// Threads may race here, but all write the same values.
void reportTransparency() {
    if (!weighted) return;
    bool news = leastAlpha <= 0.0 && fills.groups[0].z == 0u;
    [[dont_unroll]] for (int level = news ? 0 : FILLS; level < FILLS; level++) fills.groups[level].z = fills.groups[level].w;
}

// A wide filter's ringing can make a transparent texel where it read none.
void noteRinging(vec4 made) { leastAlpha = min(leastAlpha, made.a - 1.0 / 255.0); }

#endif
