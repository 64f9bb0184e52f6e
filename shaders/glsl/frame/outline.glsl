// The wireframe of a rectangle.
#ifndef OUTLINE_GLSL
#define OUTLINE_GLSL

#include "frame/view_kinds.glsl"

bool onOutline(vec2 uv) { return any(lessThan(0.5 - abs(uv - 0.5), 1.5 * fwidth(uv))); }

#endif
