#version 460
// Puts the depths of dense meshes into a shadow map.

#extension GL_EXT_samplerless_texture_functions : require

layout(push_constant) uniform Map { int width; } map;
layout(set = 0, binding = 0) uniform utextureBuffer depthTexels;

void main() {
    int place = int(gl_FragCoord.y) * map.width + int(gl_FragCoord.x);
    gl_FragDepth = uintBitsToFloat(texelFetch(depthTexels, place >> 2)[place & 3]);
}
