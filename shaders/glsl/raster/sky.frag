#version 460
// keep functions

#define LEVELS_APART
#include "light/sky_backdrop.glsl"

layout(location = 0) out vec4 color;

void main() {
    vec3 origin, direction;
    cameraRay(gl_FragCoord.xy, origin, direction);
    float pixelAngle = frame.orthographic != 0u ? 0.0 : 2.0 * frame.halfHeight / frame.size.y;
    color = vec4(expose(skyBackdrop(origin, direction, pixelAngle)), 1.0);
}
