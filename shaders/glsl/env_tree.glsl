// A quadtree over each face of the sky. Depth d has 6 * 4^d cells, face after face in
// Morton order, so the children of cell i are 4i to 4i + 3.
#ifndef ENV_TREE_GLSL
#define ENV_TREE_GLSL

// The coarsest depth that is stored.
const int TOP_DEPTH = 2;

// The two directions are means of unit vectors: the shorter, the wider their spread.
struct Cell {
    vec3 centre; // weighted by solid angle
    float solidAngle;
    vec3 light;  // weighted by energy: in a cell that holds the sun, this is where it is
    vec3 energy; // radiance times solid angle
};

int cellsAt(int depth) { return 6 << (2 * depth); }

// Where a depth starts in the buffer.
int firstCell(int depth) { return (2 << (2 * depth)) - 2; }

#endif
