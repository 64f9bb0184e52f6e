// The camera and what else holds for a whole view. Set 0 is the view's.
#ifndef FRAME_GLSL
#define FRAME_GLSL

#include "lib/common.glsl"

layout(set = 0, binding = 0) uniform Frame {
    layout(offset = UNREAD_BYTES) mat4 worldToClip; // depth is reversed: 1 is near
    vec3 eye;
    float exposure;
    vec3 right;
    float halfWidth; // of the picture, at distance 1 unless orthographic
    vec3 up;
    float halfHeight;
    vec3 forward;
    uint orthographic;
    vec2 size; // pixels
    float near;
    float far; // beyond all of the scene; it clips only if orthographic
    vec3 fogColor;
    float fogDensity;
    vec2 skyRotation; // cosine and sine
    float skyScale;
    float time;
    vec2 shift; // of the picture's frame, in clip space
    uint split; // the first column of the second of two compared filters
    float skyBlur; // of the backdrop, as a roughness
    vec4 fogMapPlace;  // scales and offsets X and Z
    vec4 fogMapRanges; // of the density's factor, then of the added height
    uint fogMapClamps;
    float fogHeight;
    float fogThinning; // 1 over the falloff
} frame;

vec3 directionToEye(vec3 position) {
    return frame.orthographic != 0u ? -frame.forward : normalize(frame.eye - position);
}

float viewDepth(vec3 position) { return dot(position - frame.eye, frame.forward); }

// The ray through a point of the picture, in pixels from the top left.
void cameraRay(vec2 pixel, out vec3 origin, out vec3 direction) {
    vec2 screen = pixel / frame.size * 2.0 - 1.0 + frame.shift;
    vec3 across = frame.right * (screen.x * frame.halfWidth) - frame.up * (screen.y * frame.halfHeight);
    origin = frame.orthographic != 0u ? frame.eye + across : frame.eye;
    direction = frame.orthographic != 0u ? frame.forward : normalize(frame.forward + across);
}

// What goes into a half-float target.
vec3 expose(vec3 radiance) { return clamp(radiance * frame.exposure, 0.0, HALF_MAX); }

#endif
