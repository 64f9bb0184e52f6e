// Shows the mip level that a material's main map is read at.
#ifndef VIEW_MIP_GLSL
#define VIEW_MIP_GLSL

#include "material.glsl"

vec3 mipColor(Point p, Surface s) {
    MapInfo info = MAP_INFO(baseColorMap);
    Footprint at = footprintOf(p, 2);
    float texels = max(length(mapVector(info, at.dx) * info.size), length(mapVector(info, at.dy) * info.size));
    return vec3(saturate(log2(texels) / info.levels));
}

#endif
