#version 460
// Keeps the smooth and the true normal of a surface that the sky's shadows fall on.
// variant solid:
// variant cut: -DCUT
// variant dense_solid: -DDENSE
// keep functions

#include "lib/octahedral.glsl"
#if defined(CUT) || defined(DENSE)
#include "raster/fragment.glsl"
#else
#include "frame/frame.glsl"
#include "frame/mesh.glsl"
layout(location = 0) in VARYINGS fragment;
#endif

layout(constant_id = 106) const bool receivesByFace = false; // its vertices' normals say nothing of its shape

layout(location = 0) out vec4 normals;

void main() {
#ifdef DENSE
    vec3 face;
    Point p = densePoint(face);
    vec3 normal = p.normal * p.side;
#else
    vec3 face = normalize(cross(normalize(dFdy(fragment.position)), normalize(dFdx(fragment.position))));
    if (isNaN(face.x)) face = directionToEye(fragment.position);
    vec3 normal = receivesByFace || dot(fragment.normal, fragment.normal) < 1e-12 ? face : gl_FrontFacing ? fragment.normal : -fragment.normal;
#endif
    normals = vec4(packDirection(normal), packDirection(face));
#ifdef CUT
    if (letsLightBy(surfaceAt(fragmentPoint()))) discard;
#endif
}
