// What the kernels for CPU devices share.
#ifndef MIP_REGISTERS_GLSL
#define MIP_REGISTERS_GLSL

#include "compute/mip_area.glsl"

layout(push_constant) uniform Params {
    ivec2 size; // of the source
    uint allBits;
} params;

// Copies, since lavapipe loads a push constant lane by lane wherever it is used.
ivec2 sourceSize;
vec2 sourceTexel;
uint allBits;

void copyParams() {
    sourceSize = params.size;
    sourceTexel = 1.0 / vec2(sourceSize);
    allBits = params.allBits;
}

// A value that goes round a loop. Lavapipe would copy a vec4 three times in each turn.
struct Held { float r, g, b, a; };

Held hold(vec4 value) { return Held(value.r, value.g, value.b, value.a); }
vec4 held(Held value) { return vec4(value.r, value.g, value.b, value.a); }

// The texture coordinates of the 2x2 texels from a corner.
vec3 centreOfQuad(ivec3 corner) { return vec3((vec2(corner.xy) + 1.0) * sourceTexel, corner.z); }

#endif
