// The nodes and triangles of a tree, as rays search it.
#ifndef TRACE_TREE_GLSL
#define TRACE_TREE_GLSL

// The boxes of four children, on a grid of 255 steps over the box of all. For each axis a word has a byte for each child.
// Ylitie, Karras and Laine, "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs", 2017.
struct Node {
    vec3 corner;
    float stepX;
    uvec3 least;
    float stepY;
    uvec3 greatest;
    float stepZ;
    ivec4 children; // each is a node's index or, if negative, a leaf: see package bvh
};

const int EMPTY = -1;

vec3 stepOf(Node n) { return vec3(n.stepX, n.stepY, n.stepZ); }

struct Corner {
    vec3 position;
    uint vertex;
};

struct Triangle {
    Corner a, b, c;
};

#endif
