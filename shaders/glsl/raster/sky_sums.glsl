// Each pixel's sums of the lights that stand for the sky, with and without their shadows. Only the ratio is
// used, to dim the prefiltered sky, so an open surface is lit exactly however few lights there are.
// Heitz, Hill and McGuire, "Combining Analytic Direct Illumination and Stochastic Shadows", 2018.
#ifndef SKY_SUMS_GLSL
#define SKY_SUMS_GLSL

#define WRITES_OPENNESS
#include "light/sky_openness.glsl"
#include "lib/octahedral.glsl"

// These shaders cover the picture, and the depth test keeps them to the pixels that show a surface.
layout(early_fragment_tests) in;

// The layers of the sums. Each holds diffuse red, green and blue, and specular luminance. A sharp light's are two further on.
const int SUM_LIT = 0, SUM_WHOLE = 1, SUMS_SHARP = 2;

// Wide lights are sampled in a pattern of this many pixels a side, which is then averaged.
const int PATTERN = 4;

layout(set = 1, binding = 0) uniform texture2D receiverDepth;
layout(set = 1, binding = 1) uniform texture2D receiverNormals;

float depthOf(float z) { return frame.orthographic != 0u ? mix(frame.far, frame.near, z) : frame.near / z; }

#endif
