// A vertex as the compute tessellator keeps it, in the world.
#ifndef TESS_VERTEX_GLSL
#define TESS_VERTEX_GLSL

struct CachedVertex {
    vec3 position;
    uint normalXY;
    vec3 local;
    uint normalZAndJob;
    vec4 uv;
    uvec2 tangent, color;
};

#endif
