#version 460
// The last three variants are for the layouts of scans, which lack most attributes.
// variant shaded: -DNORMALS -DUVS -DCOLORS
// variant depth: -DDEPTH_ONLY
// variant bare:
// variant colored: -DCOLORS
// variant mapped: -DUVS

#include "frame/frame.glsl"
#include "frame/mesh.glsl"

// The depth variant's inputs come first: lavapipe would compile it again for whatever the last draw left in a gap.
layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec4 inRow0;
layout(location = 2) in vec4 inRow1;
layout(location = 3) in vec4 inRow2;
#ifdef NORMALS
layout(location = 4) in vec3 inNormal;
layout(location = 5) in vec4 inTangent;
#else
const vec3 inNormal = vec3(0.0, 1.0, 0.0);
const vec4 inTangent = vec4(1.0, 0.0, 0.0, 1.0);
#endif
#ifdef UVS
layout(location = 6) in vec4 inUV;
#else
const vec4 inUV = vec4(0.0);
#endif
#ifdef COLORS
layout(location = 7) in vec4 inColor;
#else
const vec4 inColor = vec4(1.0);
#endif

#ifndef DEPTH_ONLY
layout(location = 0) out VARYINGS vertex;
#endif

// Blended surfaces are drawn twice, and must reach the same depth.
invariant gl_Position;

void main() {
    Instance instance = Instance(inRow0, inRow1, inRow2);
    vec3 position = vec4(inPosition, 1.0) * instance;
    gl_Position = frame.worldToClip * vec4(position, 1.0);
    gl_PointSize = 1.0;
#ifndef DEPTH_ONLY
    vertex.position = position;
    vertex.normal = normalToWorld(linearPart(instance), inNormal);
    vertex.tangent = tangentToWorld(linearPart(instance), inTangent);
    vertex.uv = inUV;
    vertex.color = inColor;
    vertex.local = inPosition;
    vertex.instance = gl_InstanceIndex;
#endif
}
