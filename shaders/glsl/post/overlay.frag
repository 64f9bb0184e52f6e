#version 460
// A rectangle with round corners, filled with a picture or masked by a glyph.
#include "lib/common.glsl"

layout(constant_id = 0) const bool isMask = false;

layout(binding = 0) uniform sampler2D source;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec2 fromCenter;
layout(location = 2) flat in vec3 halfSizeAndRadius;
layout(location = 3) flat in vec4 color;
layout(location = 4) flat in vec3 reading; // the one channel to show, from 1; whether the picture holds codes; whether it is opaque

layout(location = 0) out vec4 result;

void main() {
    vec4 texel = isMask ? textureLod(source, uv, 0.0) : texture(source, uv);
    if (!isMask) {
        if (reading.x > 0.0) texel = vec4(vec3(dot(texel, vec4(equal(reading.xxxx, vec4(1.0, 2.0, 3.0, 4.0))))), 1.0);
        if (reading.y > 0.0) texel.rgb = decodeSRGB(texel.rgb);
        if (reading.z > 0.0) texel.a = 1.0;
    }
    vec4 fill = color * (isMask ? vec4(1.0, 1.0, 1.0, texel.r) : texel);
    float radius = halfSizeAndRadius.z;
    if (radius > 0.0) {
        fill.a *= saturate(radius + 0.5 - length(max(abs(fromCenter) - halfSizeAndRadius.xy + radius, 0.0)));
    }
    result = vec4(fill.rgb * fill.a, fill.a);
}
