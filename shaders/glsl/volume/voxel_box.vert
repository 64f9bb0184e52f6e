#version 460
// The rectangle of a picture that a voxel model can show in.

layout(push_constant) uniform Rectangle { vec2 low, high; } rectangle;

layout(location = 0) out vec2 screen;

void main() {
    screen = mix(rectangle.low, rectangle.high, bvec2(gl_VertexIndex & 1, gl_VertexIndex >> 1));
    gl_Position = vec4(screen, 0.5, 1.0);
}
