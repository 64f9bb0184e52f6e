// Reads a material's maps at a point.
#ifndef MATERIAL_MAPS_GLSL
#define MATERIAL_MAPS_GLSL

#include "material/filter.glsl"
#include "material/point.glsl"

vec4 readMap(texture2D image, sampler reader, int sampling, MapInfo info, Footprint at) {
    return filterTexture(image, reader, sampling, info, mapCoordinates(info, at.uv), mapVector(info, at.dx), mapVector(info, at.dy));
}

// Macros, because an array of samplers may be indexed only by a constant.
#define MAP_INFO(map) mapInfo(MAP_SLOT(map))
#define MAP_IMAGE(map) maps[MAP_SLOT(map)], samplers[MAP_SAMPLER(map)]
#define READ(map, at) readMap(MAP_IMAGE(map), MAP_SAMPLING(map), MAP_INFO(map), at)
#define READ_OR_ONE(map, at) (map != 0 ? READ(map, at) : vec4(1.0))
#define READ_VALUE(map, at) (map != 0 ? READ(map, at)[MAP_CHANNEL(map)] : 1.0)

#endif
