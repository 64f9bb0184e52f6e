#version 460
// Draws the sky on an equal-area square, with the direction of each texel.
// keep functions

#define LEVELS_APART
#include "light/sky_choice.glsl"

layout(push_constant) uniform Params { float side; } params;

layout(location = 0) out vec4 radiance;
layout(location = 1) out vec4 direction;

void main() {
    direction = vec4(squareToSphere(gl_FragCoord.xy / params.side), 0.0);
    radiance = vec4(READ_CUBE(skyboxCube, direction.xyz, log2(max(sqrt(4.0 * PI) / params.side / sky.texelAngle, 1.0))), 1.0);
}
