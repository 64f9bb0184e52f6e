#version 460
// Panorama to cube. A cube texel is the mean of the panorama over its exact footprint, so
// no energy is lost or counted twice at any ratio of sizes.
//
// Footprints are quadrilaterals on Lambert's equal-area cylinder, where the panorama's
// texels are rectangles. The cube's size is even, so none crosses the equator or the seam.

#include "lib/cube.glsl"
#include "compute/env_radiance.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform sampler2D source;
layout(binding = 1, rgba16f) uniform writeonly image2DArray target;
layout(push_constant) uniform Params {
    ivec2 sourceSize; // a multiple of the true size where the sampler is to interpolate
    int size;
    float gain;
    // The source may hold only a band of the panorama's rows.
    vec2 band;    // its top and its height, as shares of the whole
    vec2 heights; // texels whose direction has a Y in this range are its own
    float zoom;   // sourceSize over the true size
    float lean;   // see rowCoordinate
} params;

// The angle of (x, y), both not negative: Abramowitz and Stegun, 4.4.49. Vulkan lets
// atan and sin be wrong by more than a texel of a large panorama.
vec4 angleOf(vec4 y, vec4 x) {
    vec4 t = min(x, y) / max(max(x, y), 1e-30);
    vec4 s = t * t;
    vec4 angle = t * (1.0 + s * (-0.3333314528 + s * (0.1999355085 + s * (-0.1420889944 + s * (0.1065626393
        + s * (-0.0752896400 + s * (0.0429096138 + s * (-0.0161657367 + s * 0.0028662257))))))));
    return mix(angle, 0.5 * PI - angle, greaterThan(y, x));
}

// One minus the cosine, by its series: the height on the cylinder, measured from a pole.
vec2 depthAt(vec2 angle) {
    vec2 s = angle * angle;
    return s * (1.0 / 2.0 - s * (1.0 / 24.0 - s * (1.0 / 720.0 - s * (1.0 / 40320.0 - s / 3628800.0))));
}

// Where to sample for a row. Rows grow towards the equator, so plain interpolation would spread
// more light from the smaller of two than from the larger. Leaning to the larger evens that out.
float rowCoordinate(float row) {
    float rowAngle = PI * params.zoom / float(params.sourceSize.y);
    float position = (row + 0.5) / params.zoom + 0.5, t = fract(position);
    float border = max(floor(position), 1.0), s = square(border * rowAngle);
    float growth = (1.0 - s * (1.0 / 3.0 + s * (1.0 / 45.0))) / border; // rowAngle times the cotangent, by its series
    return (position - 0.5 + (position < 1.0 ? 0.0 : params.lean * t * (1.0 - t) * growth)) * (rowAngle / PI);
}

// The area that a quadrilateral shares with the unit square, by Green's theorem.
// Each component is one edge, from (x0, y0) to (x1, y1).
float coverage(vec4 x0, vec4 x1, vec4 y0, vec4 slope) {
    vec4 from = clamp(x0, 0.0, 1.0), to = clamp(x1, 0.0, 1.0);
    vec4 yFrom = y0 + slope * (clamp(from, min(x0, x1), max(x0, x1)) - x0);
    vec4 yTo = yFrom + slope * (to - from);
    vec4 low = min(yFrom, yTo), high = max(max(yFrom, yTo), low + 1e-4);
    vec4 lowInside = clamp(low, 0.0, 1.0), highInside = clamp(high, 0.0, 1.0);
    vec4 below = 0.5 * (highInside - lowInside) * (highInside + lowInside) + (max(high, 1.0) - max(low, 1.0));
    return abs(dot(to - from, below / max(high - low, 1e-6)));
}

// Radiance times area, and area, over a square of a face.
vec4 integrate(int face, vec2 low, vec2 high) {
    vec3 a = faceDirection(face, low), b = faceDirection(face, vec2(high.x, low.y));
    vec3 c = faceDirection(face, high), d = faceDirection(face, vec2(low.x, high.y));
    vec3 middle = a + c;
    vec4 x = abs(vec4(a.x, b.x, c.x, d.x)), y = abs(vec4(a.y, b.y, c.y, d.y)), z = abs(vec4(a.z, b.z, c.z, d.z));
    vec2 size = vec2(params.sourceSize);

    vec4 turns = angleOf(z, x) / (2.0 * PI);
    turns = mix(turns, 0.5 - turns, bvec4(middle.x < 0.0));
    vec4 column = (0.5 + sign(middle.z) * turns) * size.x;
    vec4 radius2 = x * x + z * z, reach = sqrt(radius2 + y * y);
    vec4 depth = radius2 / (reach * (reach + y));
    vec4 row = angleOf(sqrt(radius2), y) * (size.y / PI);

    // An edge that ends at the pole runs along a meridian.
    bvec4 atPole = equal(radius2, vec4(0.0));
    vec4 starts = mix(column, column.yzwx, atPole), ends = mix(column.yzwx, column, atPole.yzwx);
    vec4 slope = mix((depth.yzwx - depth) / (ends - starts), vec4(0.0), equal(starts, ends));

    vec2 least = vec2(min(min(starts.x, starts.y), min(starts.z, starts.w)), min(min(row.x, row.y), min(row.z, row.w)));
    vec2 most = vec2(max(largest(starts.xyz), starts.w), max(largest(row.xyz), row.w));
    vec2 first = floor(least), texel = first;
    vec4 sum = vec4(0.0);
    while (texel.y < most.y) {
        vec2 bounds = depthAt((texel.y + vec2(0.0, 1.0)) * (PI / size.y));
        float height = bounds.y - bounds.x, perHeight = 1.0 / height;
        float area = height * coverage(starts - texel.x, ends - texel.x, (depth - bounds.x) * perHeight, slope * perHeight);
        vec2 uv = vec2((texel.x + 0.5) / size.x, rowCoordinate(texel.y));
        uv.y = ((middle.y < 0.0 ? 1.0 - uv.y : uv.y) - params.band.x) / params.band.y;
        sum += area * vec4(cleanRadiance(textureLod(source, uv, 0.0).rgb, params.gain), 1.0);
        texel = mix(vec2(first.x, texel.y + 1.0), vec2(texel.x + 1.0, texel.y), bvec2(texel.x + 1.0 < most.x));
        if (texel.y >= most.y) break; // or lavapipe would run the body once more
    }
    return sum;
}

// Edges curve near the poles, so texels there are cut into this many pieces a side. The
// bound keeps the widest panoramas under lavapipe's 65535 loop iterations an invocation.
int piecesAt(ivec3 texel) {
    vec2 fromPole = abs(vec2(texel.xy) + 0.5 - 0.5 * float(params.size));
    int wanted = texel.z >> 1 == 1 ? 1 << max(0, 3 - findMSB(int(max(fromPole.x, fromPole.y)))) : 1;
    return min(wanted, params.sourceSize.x > 8192 ? 2 : params.sourceSize.x > 4096 ? 4 : 8);
}

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    float y = normalize(faceDirection(texel.z, facePoint(vec2(texel.xy) + 0.5, params.size))).y;
    if (y < params.heights.x || y >= params.heights.y) return;
    int pieces = piecesAt(texel), shift = findMSB(pieces);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < pieces * pieces; i++) {
        vec2 corner = vec2(texel.xy * pieces + ivec2(i & (pieces - 1), i >> shift));
        sum += integrate(texel.z, facePoint(corner, params.size * pieces), facePoint(corner + 1.0, params.size * pieces));
        if (i + 1 >= pieces * pieces) break;
    }
    imageStore(target, texel, halfTexel(sum.rgb / sum.a));
}
