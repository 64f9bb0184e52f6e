#version 460
// A cube to one of another size. A texel is the mean, by solid angle, of those that it covers.
//
// A sky may have any format, and may need interpolating across its edges. The cubes made
// from it need neither, and fetching their texels compiles several times faster.
// variant sky: -DSKY
// variant level:

#include "cube.glsl"
#include "env_radiance.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

#ifdef SKY
layout(binding = 0) uniform samplerCube source;
#else
layout(binding = 0, rgba16f) uniform readonly image2DArray source;
#endif
layout(binding = 1, rgba16f) uniform writeonly image2DArray target;
layout(push_constant) uniform Params {
    ivec2 sourceSize; // a multiple of the true size where the sampler is to interpolate
    int size;
    float gain;
} params;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    if (max(texel.x, texel.y) >= params.size) return;
    int sourceSize = params.sourceSize.x;
    float ratio = float(sourceSize) / float(params.size);
    vec2 low = vec2(texel.xy) * ratio, high = min(vec2(texel.xy + 1) * ratio, float(sourceSize));
    vec2 first = floor(low), tap = first;
    vec4 sum = vec4(0.0);
    do {
        vec2 overlap = min(tap + 1.0, high) - max(tap, low);
        vec2 point = facePoint(tap + 0.5, sourceSize);
#ifdef SKY
        vec3 value = cleanRadiance(textureLod(source, faceDirection(texel.z, point), 0.0).rgb, params.gain);
#else
        vec3 value = imageLoad(source, ivec3(tap, texel.z)).rgb;
#endif
        sum += overlap.x * overlap.y * texelSolidAngle(point, sourceSize) * vec4(value, 1.0);
        tap = mix(vec2(first.x, tap.y + 1.0), vec2(tap.x + 1.0, tap.y), bvec2(tap.x + 1.0 < high.x));
    } while (tap.y < high.y);
    imageStore(target, texel, halfTexel(sum.rgb / sum.a));
}
