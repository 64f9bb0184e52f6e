// The point of a surface that a fragment shows.
#ifndef FRAGMENT_GLSL
#define FRAGMENT_GLSL

#ifdef DENSE
#include "raster/dense_point.glsl"

Point fragmentPoint() {
    vec3 face;
    return densePoint(face);
}
#else
#define FRAGMENT_STAGE
// lavapipe shades the pixels of a multisampled block that are hidden or not covered too. Only a cut-out's edge needs their texels.
#define PROBES_ONCE (alphaMode != ALPHA_MASK && gl_HelperInvocation)
#include "material/material_data.glsl"
#include "material/material.glsl"

layout(location = 0) in VARYINGS fragment;
layout(set = 2, binding = 0) readonly buffer Instances { Instance at[]; } instances;

Point fragmentPoint() {
    Point p;
    p.position = fragment.position;
    p.positionDx = dFdx(p.position);
    p.positionDy = dFdy(p.position);
    p.local = fragment.local;
    p.localDx = dFdx(p.local);
    p.localDy = dFdy(p.local);
    p.normal = unitOr(fragment.normal, vec3(0.0, 1.0, 0.0));
    p.tangent = fragment.tangent;
    p.color = fragment.color;
    p.at = Footprint(fragment.uv, dFdx(fragment.uv), dFdy(fragment.uv));
    p.toWorld = objectSpaceNormals || hasInterior || projection == PROJECT_TRIPLANAR ? linearPart(instances.at[fragment.instance]) : mat3(1.0);
    p.toEye = directionToEye(p.position);
    p.side = gl_FrontFacing ? 1.0 : -1.0;
    vec3 normalDx = dFdx(p.normal), normalDy = dFdy(p.normal);
    p.normalVariance = dot(normalDx, normalDx) + dot(normalDy, normalDy);
    if (faceted) {
        vec3 across = unitOr(cross(normalize(p.positionDx), normalize(p.positionDy)), p.toEye);
        p.normal = dot(across, p.toEye) * p.side < 0.0 ? -across : across;
    }
    return p;
}
#endif

// Whether a point of a masked, blended or partly glass surface is a hole in its shadow.
bool letsLightBy(Surface s) { return alphaMode != ALPHA_OPAQUE && s.baseColor.a < material.alphaCutoff || s.transmission * (1.0 - s.metallic) > 0.5; }

#endif
