// What the stages that draw a dense mesh share. They fill a depth and a triangle for each sample, and then shade each sample once.
// Burns and Hunt, "The Visibility Buffer", 2013; Karis, Stubbe and Wihlidal, "A Deep Dive into Nanite", 2021.
#ifndef DENSE_GLSL
#define DENSE_GLSL

#extension GL_EXT_samplerless_texture_functions : require
#include "frame/frame.glsl"
#include "frame/mesh.glsl"

layout(constant_id = 300) const int denseSamples = 1; // 1 or 4
layout(constant_id = 301) const int vertexWords = 3;

// Each copy has a bit for each tile within its bounds, which says whether it shows there.
const int TILE_SIDE = 16;

// One copy of a part.
struct Copy {
    Instance toWorld;
    ivec4 tiles;    // the first column and row, and how many
    ivec2 size;     // of the target, in pixels
    uint triangles;
    uint firstName; // of triangle 0. A sample holds twice a name, and 1 more for a back face.
    int firstTile;  // in the bits of all copies
    int front;      // the sign of a front face's area on the screen
    int twoSided;
    float slopeBias;
};

layout(set = 2, binding = 9) readonly buffer Copies { Copy at[]; } copies;

// Where in its pixel each of Vulkan's standard samples lies.
vec2 samplePlace(int index) {
    return denseSamples == 1 ? vec2(0.5) : vec2((0x5173 >> (4 * index)) & 7, 2 * index + 1) / 8.0;
}

// lavapipe loads from a block one word of one thread at a time, but fetches whole texels for all at once.
layout(set = 2, binding = 1) uniform utextureBuffer vertexTexels;
layout(set = 2, binding = 2) uniform utextureBuffer indexTexels;

// The words from any place in two texels that follow one another.
uvec4 wordsFrom(int word, uvec4 low, uvec4 high) {
    bool byTwo = (word & 2) != 0;
    uvec4 four = mix(low, uvec4(low.zw, high.xy), bvec4(byTwo));
    return mix(four, uvec4(four.yzw, byTwo ? high.z : high.x), bvec4((word & 1) != 0));
}

ivec3 cornersOf(int triangle) {
    int word = 3 * triangle;
    return ivec3(wordsFrom(word, texelFetch(indexTexels, word >> 2), texelFetch(indexTexels, (word + 2) >> 2)));
}

vec4 attributeOf(int vertex, int offset) {
    int word = vertex * vertexWords + offset;
    return uintBitsToFloat(wordsFrom(word, texelFetch(vertexTexels, word >> 2), texelFetch(vertexTexels, (word + 3) >> 2)));
}

#endif
