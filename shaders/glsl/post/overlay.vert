#version 460
// One rectangle an instance, as a strip of four vertices.

layout(push_constant) uniform Params { vec2 targetSize; } params;

layout(location = 0) in vec4 inArea;   // corner and size, in pixels
layout(location = 1) in vec4 inClip;   // likewise
layout(location = 2) in vec4 inSource; // corner and size, in texture coordinates
layout(location = 3) in vec4 inColor;
layout(location = 4) in float inRadius;
layout(location = 5) in vec3 inReading;

layout(location = 0) out vec2 uv;
layout(location = 1) out vec2 fromCenter;
layout(location = 2) flat out vec3 halfSizeAndRadius;
layout(location = 3) flat out vec4 color;
layout(location = 4) flat out vec3 reading;

void main() {
    vec2 at = clamp(inArea.xy + vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * inArea.zw, inClip.xy, inClip.xy + inClip.zw);
    vec2 corner = (at - inArea.xy) / max(inArea.zw, 1.0);
    uv = inSource.xy + corner * inSource.zw;
    fromCenter = (corner - 0.5) * inArea.zw;
    halfSizeAndRadius = vec3(0.5 * inArea.zw, inRadius);
    color = inColor;
    reading = inReading;
    gl_Position = vec4(at / params.targetSize * 2.0 - 1.0, 0.0, 1.0);
}
