// What dense_tile.vert hands to the fragment shader. It is all the same over a draw, but lavapipe reads it quicker so than from a block.
#ifndef DENSE_VARYINGS_GLSL
#define DENSE_VARYINGS_GLSL

#include "raster/dense.glsl"

// ToScreen gives a position's pixel times W, and W. ToDepth gives how its depth times W changes.
#define TILE_VARYINGS Tile { flat Instance toWorld; flat mat3x4 toScreen; flat vec3 toDepth; flat uvec2 names; flat int width, index; }

#endif
