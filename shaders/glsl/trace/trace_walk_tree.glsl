// The search of trace_walk.glsl, through the trees of package bvh.

// The scene's buffers again. lavapipe loads from a block one word of one thread at a time, but fetches whole texels for all at once.
layout(constant_id = 261) const bool readsTexels = false;
layout(set = 2, binding = 8) uniform utextureBuffer nodeTexels;
layout(set = 2, binding = 9) uniform utextureBuffer triangleTexels;
layout(set = 2, binding = 10) uniform utextureBuffer placementTexels;

ivec4 fetchChildren(uint index) { return ivec4(texelFetch(nodeTexels, int(4u * index + 3u))); }

Node fetchNode(uint index) {
    int at = int(4u * index);
    vec4 a = uintBitsToFloat(texelFetch(nodeTexels, at));
    uvec4 b = texelFetch(nodeTexels, at + 1), c = texelFetch(nodeTexels, at + 2);
    return Node(a.xyz, a.w, b.xyz, uintBitsToFloat(b.w), c.xyz, uintBitsToFloat(c.w), fetchChildren(index));
}

Corner fetchCorner(uint index) {
    uvec4 texel = texelFetch(triangleTexels, int(index));
    return Corner(uintBitsToFloat(texel.xyz), texel.w);
}

// As much of a placement as a search reads.
Placement fetchPlacement(uint index) {
    int at = int(1u + 8u * index);
    mat3x4 toMesh = mat3x4(uintBitsToFloat(texelFetch(placementTexels, at)), uintBitsToFloat(texelFetch(placementTexels, at + 1)),
                           uintBitsToFloat(texelFetch(placementTexels, at + 2)));
    uvec4 tree = texelFetch(placementTexels, at + 3), rest = texelFetch(placementTexels, at + 7);
    return Placement(toMesh, int(tree.x), tree.y, tree.z, tree.w, mat3x4(0.0), rest.x, rest.y, rest.z, 0.0);
}

// A ray's way through one tree.
struct Descent {
    uint firstNode;
    vec3 origin, perUnit;
    // A node's index, over up to three of its children that are still to visit, the nearest lowest. Each takes
    // three bits: a 1 and its number. With no child it is 0. Those of the nodes above it are on the stack.
    uint waiting;
};

const uint WAITING_BITS = 9u, WAITING_MASK = (1u << WAITING_BITS) - 1u;

// Each of the two trees is at most bvh.MaxDepth deep.
uint stack[32];
int stackSize;

Descent descent(uint firstNode, vec3 origin, vec3 direction) {
    float least = 1e-20 * largest(abs(direction));
    return Descent(firstNode, origin, 1.0 / mix(direction, vec3(least), lessThan(abs(direction), vec3(least))), 0u);
}

int takeWaiting(inout Descent d) {
    uint waiting = d.waiting, index = d.firstNode + (waiting >> WAITING_BITS), others = (waiting & WAITING_MASK) >> 3u;
    ivec4 children;
    if (readsTexels) children = fetchChildren(index);
    else children = nodes.at[index].children;
    d.waiting = waiting & ~WAITING_MASK | others;
    if (waiting != 0u && others == 0u) d.waiting = stack[--stackSize];
    return waiting == 0u ? EMPTY : children[waiting & 3u];
}

vec4 bytesOf(uint word) { return vec4(uvec4(word) >> uvec4(0u, 8u, 16u, 24u) & 255u); }

const int MISSED = 0x7ffffff8;

// Sorts the children that a ray touches by where it enters them. The last three bits of each are as in Descent.waiting.
ivec4 touchedChildren(Node n, Descent d, float near, float far) {
    bvec3 backwards = lessThan(d.perUnit, vec3(0.0));
    uvec3 first = mix(n.least, n.greatest, backwards), last = mix(n.greatest, n.least, backwards);
    // A share of a step covers the rounding of the grid, and the margin that of the distances: Ize, "Robust BVH Ray Traversal", 2013.
    vec3 stride = stepOf(n) * d.perUnit, start = (n.corner - d.origin) * d.perUnit;
    vec3 early = start - abs(stride) * (1.0 / 256.0), late = start + abs(stride) * (1.0 / 256.0);
    vec4 enter = max(max(bytesOf(first.x) * stride.x + early.x, bytesOf(first.y) * stride.y + early.y), max(bytesOf(first.z) * stride.z + early.z, near));
    vec4 leave = min(min(bytesOf(last.x) * stride.x + late.x, bytesOf(last.y) * stride.y + late.y), min(bytesOf(last.z) * stride.z + late.z, far));
    ivec4 keys = mix(ivec4(MISSED), floatBitsToInt(enter) & ~7 | ivec4(4, 5, 6, 7), lessThanEqual(enter, leave * 1.000002));
    keys = mix(keys, ivec4(MISSED), equal(n.children, ivec4(EMPTY)));
    keys = ivec4(min(keys.xz, keys.yw), max(keys.xz, keys.yw));
    keys = ivec4(min(keys.xz, keys.yw), max(keys.xz, keys.yw));
    return ivec4(keys.x, min(keys.y, keys.z), max(keys.y, keys.z), keys.w);
}

// Goes from a node to the next leaf that the ray touches, nearer children first.
int nextLeaf(int node, inout Descent d, float near, float far) {
    while (node >= 0) {
        Node n;
        if (readsTexels) n = fetchNode(d.firstNode + uint(node));
        else n = nodes.at[d.firstNode + uint(node)];
        uvec4 order = uvec4(touchedChildren(n, d, near, far) & 7);
        if (order.y != 0u) {
            stack[stackSize++] = d.waiting;
            d.waiting = uint(node) << WAITING_BITS | order.w << 6u | order.z << 3u | order.y;
        }
        node = n.children[order.x & 3u];
        if (order.x == 0u) node = takeWaiting(d);
        if (node < 0) break;
    }
    return node;
}

// Takes space to where the ray runs along +Z at unit speed.
// Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection", 2013.
mat3 shearAlong(vec3 direction) {
    vec3 size = abs(direction);
    vec3 z = size.x >= max(size.y, size.z) ? vec3(1.0, 0.0, 0.0) : size.y >= size.z ? vec3(0.0, 1.0, 0.0) : vec3(0.0, 0.0, 1.0);
    vec3 x = z.zxy, y = z.yzx;
    float along = dot(direction, z);
    z /= along;
    return transpose(mat3(sign(along) * (x - dot(direction, x) * z), y - dot(direction, y) * z, z));
}

// Neighbours must round a shared corner and a shared edge alike, so nothing here may be fused.
vec3 sheared(mat3 shear, vec3 p) {
    precise vec3 result = shear[0] * p.x + shear[1] * p.y + shear[2] * p.z;
    return result;
}

void crossTriangle(Crossing c, vec3 origin, vec3 direction, mat3 shear, float near, inout float far) {
    Triangle t;
    if (readsTexels) t = Triangle(fetchCorner(3u * c.triangle), fetchCorner(3u * c.triangle + 1u), fetchCorner(3u * c.triangle + 2u));
    else t = triangles.at[c.triangle];
    vec3 p = sheared(shear, t.a.position - origin), q = sheared(shear, t.b.position - origin), r = sheared(shear, t.c.position - origin);
    precise vec3 edges = vec3(r.x, p.x, q.x) * vec3(q.y, r.y, p.y) - vec3(r.y, p.y, q.y) * vec3(q.x, r.x, p.x);
    float sum = edges.x + edges.y + edges.z;
    vec3 weights = edges / sum;
    c.travelled = dot(weights, vec3(p.z, q.z, r.z));
    bool inside = sum != 0.0 && (largest(edges) <= 0.0 || largest(-edges) <= 0.0);
    if (inside && c.travelled >= near && c.travelled <= far) {
        c.barycentric = weights.yz;
        c.front = sum > 0.0;
        c.cosine = cosineTo(t, direction);
        if (hasDisplaced) findOwner(c);
        meet(c, far);
    }
}

void crossPlacement(uint index, vec3 worldOrigin, vec3 worldDirection, float near, inout float far) {
    Placement placement;
    if (readsTexels) placement = fetchPlacement(index);
    else placement = placements.at[index];
    vec3 origin = vec4(worldOrigin, 1.0) * placement.toMesh, direction = vec4(worldDirection, 0.0) * placement.toMesh;
    Crossing c = Crossing(index, placement.flags, placement.rank, 0u, vec2(0.0), 0.0, true, 1.0);
    if (hasSpheres) if ((placement.flags & IS_SPHERE) != 0u) crossSphere(c, origin, direction, near, far);
    if (hasVoxels) if ((placement.flags & IS_VOXELS) != 0u) crossVoxels(c, origin, direction, near, far);

    Descent d = descent(placement.firstNode, origin, direction);
    mat3 shear = shearAlong(direction);
    int node = placement.root;
    while (node != EMPTY) {
        int leaf = ~nextLeaf(node, d, near, far);
        for (int i = 0; i < (leaf & 7); i++) {
            c.triangle = placement.firstTriangle + uint((leaf >> 3) + i);
            crossTriangle(c, origin, direction, shear, near, far);
            if (i + 1 == (leaf & 7)) break;
        }
        node = takeWaiting(d);
        if (far < 0.0) node = EMPTY;
        if (node == EMPTY) break;
    }
}

void walk(vec3 origin, vec3 direction, float near, float far) {
    Descent d = descent(placements.firstNode, origin, direction);
    stackSize = 0;
    // A ray that is not a number would touch every box.
    int node = far >= near && !isNaN(dot(origin, direction)) ? placements.root : EMPTY;
    while (node != EMPTY) {
        int leaf = nextLeaf(node, d, near, far);
        if (leaf != EMPTY) crossPlacement(uint(~leaf >> 3), origin, direction, near, far);
        node = takeWaiting(d);
        if (far < 0.0) node = EMPTY;
        if (node == EMPTY) break;
    }
}
