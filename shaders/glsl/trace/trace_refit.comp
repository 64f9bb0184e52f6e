#version 460
// Fits a mesh's tree to vertices that have moved: first its triangles, then its nodes a level at a time from the deepest.
// The variant "packed" also makes the tree: each node takes the next four of the level below.
// variant triangles: -DTRIANGLES
// variant nodes:
// variant packed: -DPACKED

#include "frame/vertex.glsl"
#include "trace/trace_tree.glsl"

layout(local_size_x = 64) in;

layout(binding = 0) buffer Nodes { Node at[]; } nodes;
layout(binding = 1) buffer Triangles { Triangle at[]; } triangles;
layout(binding = 2) readonly buffer Vertices { float at[]; } vertices;
layout(binding = 3) readonly buffer Made { uint triangles, vertices; } made;

layout(push_constant) uniform Params {
    uint firstNode, firstTriangle, firstVertex; // of the mesh
    uint first, count;                          // of the mesh's triangles or nodes
    int firstChild;                             // of a packed level; negative if its children are leaves
    uint span;                                  // the triangles under each of them
} params;

const float HUGE = 1e37;

vec3 positionOf(Corner corner) {
    uint at = (params.firstVertex + corner.vertex) * VERTEX_SIZE + VERTEX_LOCAL;
    return vec3(vertices.at[at], vertices.at[at + 1u], vertices.at[at + 2u]);
}

// The least corner of a child's box, and the greatest. What is not finite is left out.
mat2x3 boxOf(int child) {
    vec3 least = vec3(HUGE), greatest = vec3(-HUGE);
    if (child >= 0) {
        Node n = nodes.at[params.firstNode + uint(child)];
        least = n.corner;
        if (least.x < HUGE) greatest = least + 255.0 * stepOf(n);
    }
    int leaf = child < 0 ? ~child : 0;
    for (int i = 0; i < (leaf & 7); i++) {
        Triangle t = triangles.at[params.firstTriangle + uint((leaf >> 3) + i)];
        if (all(lessThan(abs(t.a.position) + abs(t.b.position) + abs(t.c.position), vec3(HUGE)))) {
            least = min(min(least, t.a.position), min(t.b.position, t.c.position));
            greatest = max(max(greatest, t.a.position), max(t.b.position, t.c.position));
        }
    }
    return mat2x3(least, greatest);
}

// As bvh.newNode does it.
Node nodeOver(ivec4 children) {
    mat4x3 least, greatest;
    for (int i = 0; i < 4; i++) {
        mat2x3 box = boxOf(children[i]);
        least[i] = box[0];
        greatest[i] = box[1];
    }
    vec3 corner = min(min(least[0], least[1]), min(least[2], least[3]));
    vec3 step = max(max(max(greatest[0], greatest[1]), max(greatest[2], greatest[3])) - corner, 0.0) * (1.000001 / 255.0);
    vec3 perStep = 1.0 / max(step, 1e-37);
    uvec3 leastSteps = uvec3(0u), greatestSteps = uvec3(0u);
    for (int i = 0; i < 4; i++) {
        leastSteps |= uvec3(clamp(floor((least[i] - corner) * perStep), 0.0, 255.0)) << 8 * i;
        greatestSteps |= uvec3(clamp(ceil((greatest[i] - corner) * perStep), 0.0, 255.0)) << 8 * i;
    }
    return Node(corner, step.x, leastSteps, step.y, greatestSteps, step.z, children);
}

int packedChild(uint number) {
    uint first = number * params.span;
    if (first >= made.triangles) return EMPTY;
    return params.firstChild >= 0 ? params.firstChild + int(number) : ~int(first << 3u | min(params.span, made.triangles - first));
}

void main() {
    uint thread = gl_GlobalInvocationID.x;
    if (thread >= params.count) return;
#if defined(TRIANGLES)
    uint index = params.firstTriangle + params.first + thread;
    Triangle t = triangles.at[index];
    triangles.at[index].a.position = positionOf(t.a);
    triangles.at[index].b.position = positionOf(t.b);
    triangles.at[index].c.position = positionOf(t.c);
#else
    uint index = params.firstNode + params.first + thread;
#ifdef PACKED
    if (4u * thread * params.span > made.triangles) return;
    nodes.at[index] = nodeOver(ivec4(packedChild(4u * thread), packedChild(4u * thread + 1u), packedChild(4u * thread + 2u), packedChild(4u * thread + 3u)));
#else
    nodes.at[index] = nodeOver(nodes.at[index].children);
#endif
#endif
}
