#version 450
// Copies a block-compressed image into a plain one: the sampler does the decoding.

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform sampler2D blocks;
layout(binding = 1) uniform writeonly image2D texels;

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID);
    if (all(lessThan(at, imageSize(texels)))) imageStore(texels, at, texelFetch(blocks, at, 0));
}
