#version 460
// A line just outside a silhouette. The share of the taps that fall inside it smooths the line.

layout(push_constant) uniform Params { int spacing; } params; // of the taps, in pixels
layout(binding = 0) uniform sampler2D mask;

layout(location = 0) out vec4 result;

const vec3 ORANGE = vec3(1.0, 0.36, 0.02);

float inside(int x, int y) {
    ivec2 at = clamp(ivec2(gl_FragCoord.xy) + params.spacing * ivec2(x, y), ivec2(0), textureSize(mask, 0) - 1);
    return texelFetch(mask, at, 0).r > 0.0 ? 1.0 : 0.0;
}

void main() {
    float near = inside(1, 0) + inside(-1, 0) + inside(0, 1) + inside(0, -1);
    float far = inside(2, 1) + inside(2, -1) + inside(-2, 1) + inside(-2, -1) + inside(1, 2) + inside(-1, 2) + inside(1, -2) + inside(-1, -2);
    float around = near + far;
    float alpha = inside(0, 0) > 0.0 ? clamp((7.0 - around) / 4.0, 0.0, 1.0) : min(around / 3.0, 1.0);
    result = vec4(ORANGE, 1.0) * alpha;
}
