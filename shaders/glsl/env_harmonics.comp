#version 460
// Projects each row of a cube onto the real spherical harmonics of bands 0 to 2: Ramamoorthi
// and Hanrahan, "An Efficient Representation for Irradiance Environment Maps", 2001.

#include "cube.glsl"

layout(local_size_x = 32) in;

layout(binding = 0) uniform sampler2DArray skybox;
layout(binding = 1, std430) writeonly buffer Rows { vec4 sums[][9]; } rows;

void main() {
    int size = textureSize(skybox, 0).x, row = int(gl_GlobalInvocationID.x), face = int(gl_GlobalInvocationID.y);
    mat3 low = mat3(0.0), middle = mat3(0.0), high = mat3(0.0);
    for (int column = 0; column < size; column++) {
        vec2 point = facePoint(vec2(column, row) + 0.5, size);
        vec3 d = normalize(faceDirection(face, point));
        vec3 energy = texelSolidAngle(point, size) * texelFetch(skybox, ivec3(column, row, face), 0).rgb;
        low += outerProduct(energy, vec3(0.282095, 0.488603 * d.yz));
        middle += outerProduct(energy, vec3(0.488603 * d.x, 1.092548 * d.y * d.xz));
        high += outerProduct(energy, vec3(0.315392 * (3.0 * d.z * d.z - 1.0), 1.092548 * d.x * d.z, 0.546274 * (d.x * d.x - d.y * d.y)));
    }
    for (int i = 0; i < 3; i++) {
        rows.sums[face * size + row][i] = vec4(low[i], 0.0);
        rows.sums[face * size + row][i + 3] = vec4(middle[i], 0.0);
        rows.sums[face * size + row][i + 6] = vec4(high[i], 0.0);
    }
}
