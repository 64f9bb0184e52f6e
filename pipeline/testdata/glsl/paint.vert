#version 460
layout(location = 0) in vec2 inPosition;
layout(location = 1) in vec2 inUV;
layout(location = 0) out vec2 uv;

void main() {
    uv = inUV;
    gl_Position = vec4(inPosition, 0.5, 1.0);
}
