// A cubic B-spline in four bilinear taps, which hides the blocks of a small level.
// Sigg and Hadwiger, "Fast Third-Order Texture Filtering", 2005.
#ifndef SPLINE_GLSL
#define SPLINE_GLSL

// The coordinates of the taps before uv, in xy, and of those after it, in zw. Before is the weight of the first.
vec4 splineTaps(vec2 uv, vec2 size, out vec2 before) {
    vec2 texel = uv * size - 0.5, t = fract(texel), u = 1.0 - t;
    vec2 first = u * u * u / 6.0, last = t * t * t / 6.0;
    before = first + 2.0 / 3.0 - t * t * (1.0 - 0.5 * t);
    return ((texel - t).xyxy + vec4(0.5 - first / before, 1.5 + last / (1.0 - before))) / size.xyxy;
}

#endif
