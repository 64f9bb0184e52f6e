// Turns the texels under a pixel into one value.
#ifndef FILTER_GLSL
#define FILTER_GLSL

#include "material_data.glsl"

// Sampling is constant once specialised; renderer/filters.go packs it.
// Dx and dy say how uv changes from one pixel to the next.
vec4 filterTexture(sampler2D image, int sampling, MapInfo info, vec2 uv, vec2 dx, vec2 dy) {
#ifdef FRAGMENT_STAGE
    // Projected coordinates jump at their seam, so the hardware's own derivatives will not do.
    if (projection == PROJECT_NONE) return texture(image, uv);
#endif
    return textureGrad(image, uv, dx, dy);
}

#endif
