#version 460
// Averages a square of texels, in linear light and weighted by alpha.

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform sampler2D source;
layout(binding = 1, rgba16f) uniform writeonly image2D target;
layout(push_constant) uniform Params { int radius; } params;

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy), size = imageSize(target);
    if (any(greaterThanEqual(at, size))) return;
    vec4 sum = vec4(0.0);
    for (int y = -params.radius; y <= params.radius; y++) {
        for (int x = -params.radius; x <= params.radius; x++) {
            vec4 texel = texelFetch(source, clamp(at + ivec2(x, y), ivec2(0), size - 1), 0);
            sum += vec4(texel.rgb * texel.a, texel.a);
        }
    }
    float side = float(2 * params.radius + 1);
    imageStore(target, at, vec4(sum.rgb / max(sum.a, 1e-6), sum.a / (side * side)));
}
