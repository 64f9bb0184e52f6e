// Constants and colour maths that shaders of every kind share.
#ifndef COMMON_GLSL
#define COMMON_GLSL

// Where a uniform block starts if it changes from frame to frame. Once a branch depends on a block, lavapipe 22.3
// may build its first word into the shader, and compile that again for each new value.
const int UNREAD_BYTES = 16;

const float PI = 3.14159265358979;
const float HALF_MAX = 65504.0;

float saturate(float v) { return clamp(v, 0.0, 1.0); }
vec3 saturate(vec3 v) { return clamp(v, 0.0, 1.0); }
float square(float v) { return v * v; }
float largest(vec3 v) { return max(v.x, max(v.y, v.z)); }

// These look at the bits, because a driver with fast maths may assume that no float is a NaN.
bvec4 isNaN(vec4 v) { return greaterThan(floatBitsToUint(v) & 0x7fffffffu, uvec4(0x7f800000u)); }
bool isNaN(float v) { return (floatBitsToUint(v) & 0x7fffffffu) > 0x7f800000u; }

// Rec. 709 weights.
float luminance(vec3 color) { return dot(color, vec3(0.2126, 0.7152, 0.0722)); }

// The sRGB curve of IEC 61966-2-1.
vec3 decodeSRGB(vec3 code) {
    return mix(pow((code + 0.055) / 1.055, vec3(2.4)), code / 12.92, lessThanEqual(code, vec3(0.04045)));
}

vec3 encodeSRGB(vec3 color) {
    return mix(1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, color * 12.92, lessThanEqual(color, vec3(0.0031308)));
}

// The PCG hash: Jarzynski and Olano, "Hash Functions for GPU Rendering", 2020.
uint hash(uint v) {
    uint state = v * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// From 0 up to, but not including, 1.
float unitFloat(uint bits) { return float(bits >> 8u) * (1.0 / 16777216.0); }

// Two tangents and n, a unit vector: Duff et al., "Building an Orthonormal Basis, Revisited", 2017.
mat3 basisAround(vec3 n) {
    float s = n.z >= 0.0 ? 1.0 : -1.0;
    float a = -1.0 / (s + n.z);
    float b = n.x * n.y * a;
    return mat3(vec3(1.0 + s * n.x * n.x * a, s * b, -s * n.x), vec3(b, s + n.y * n.y * a, -n.y), n);
}

#endif
