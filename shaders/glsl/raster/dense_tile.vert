#version 460
// A square over each tile in which a copy of a dense mesh shows. There is an instance for each copy and each of a pixel's samples.

#include "raster/dense_varyings.glsl"

layout(set = 2, binding = 5) readonly buffer Tiles { uint at[]; } tiles;

layout(location = 0) out TILE_VARYINGS tile;

void main() {
    Copy copy = copies.at[gl_InstanceIndex / denseSamples];
    int place = gl_VertexIndex / 6, corner = gl_VertexIndex % 6, bit = copy.firstTile + place;
    ivec2 pixel = (copy.tiles.xy + ivec2(place % copy.tiles.z, place / copy.tiles.z) + (ivec2(0x32, 0x2c) >> corner & 1)) * TILE_SIDE;
    bool shows = (tiles.at[bit >> 5] >> (bit & 31) & 1u) != 0u;
    gl_Position = vec4(shows ? 2.0 * vec2(min(pixel, copy.size)) / vec2(copy.size) - 1.0 : vec2(-2.0), 0.0, 1.0);

    mat4 rows = mat4(copy.toWorld[0], copy.toWorld[1], copy.toWorld[2], vec4(0.0, 0.0, 0.0, 1.0)) * transpose(frame.worldToClip);
    tile.toScreen = mat3x4((rows[0] + rows[3]) * (0.5 * float(copy.size.x)), (rows[1] + rows[3]) * (0.5 * float(copy.size.y)), rows[3]);
    tile.toDepth = rows[2].xyz;
    tile.toWorld = copy.toWorld;
    tile.names = uvec2(copy.firstName, copy.triangles);
    tile.width = copy.size.x;
    tile.index = gl_InstanceIndex % denseSamples;
}
