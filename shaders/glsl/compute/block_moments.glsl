// How well a line can fit some of a block's texels, from their first and second moments.
#ifndef BLOCK_MOMENTS_GLSL
#define BLOCK_MOMENTS_GLSL

#include "compute/block.glsl"

const uint ALL_TEXELS = 0xffffu;

// Makes alpha a constant zero where it plays no part, so that no work is spent on it.
vec4 live(vec4 v) { return vec4(v.rgb, mix(v.a, 0.0, allOpaque)); }

// Sums over texels, each less the block's first so that no precision is lost.
struct Moments {
    float count;
    vec4 sum, squares;
    vec4 neighbours; // rg, gb, ba, ar
    vec2 opposites;  // rb, ga
};

Moments momentsOf(uint members) {
    Moments m = Moments(0.0, vec4(0.0), vec4(0.0), vec4(0.0), vec2(0.0));
    EACH_TEXEL(i) {
        // The choice comes first. Products that did not depend on it would be kept for the next call, in 200 registers.
        bool member = (members & 1u << i) != 0u;
        vec4 v = live(mix(texels[0], texels[i], bvec4(member)) - texels[0]);
        m.count += float(member);
        if (i == 0) continue;
        m.sum += v;
        m.squares += v * v;
        m.neighbours += v * v.gbar;
        m.opposites += v.rg * v.ba;
    }
    return m;
}

Moments without(Moments a, Moments b) {
    return Moments(a.count - b.count, a.sum - b.sum, a.squares - b.squares, a.neighbours - b.neighbours, a.opposites - b.opposites);
}

// The scatter matrix of the channels for which mask is 1.
mat4 scatterOf(Moments m, vec4 mask) {
    vec4 mean = m.sum * (1.0 / max(m.count, 1.0));
    vec4 d = (m.squares - mean * m.sum) * mask, n = (m.neighbours - mean * m.sum.gbar) * (mask * mask.gbar);
    vec2 o = (m.opposites - mean.rg * m.sum.ba) * (mask.rg * mask.ba);
    return mat4(d.x, n.x, o.x, n.w, n.x, d.y, n.y, o.y, o.x, n.y, d.z, n.z, n.w, o.y, n.z, d.w);
}

float traceOf(mat4 m) { return m[0].x + m[1].y + m[2].z + m[3].w; }

// The direction of the greatest scatter, by the power method from the strongest column. It is zero if there is none.
vec4 principalAxis(mat4 scatter) {
    vec4 axis = mix(scatter[0], scatter[1], bvec4(scatter[1].y > scatter[0].x));
    vec4 other = mix(scatter[2], scatter[3], bvec4(scatter[3].w > scatter[2].z));
    axis = mix(axis, other, bvec4(max(scatter[2].z, scatter[3].w) > max(scatter[0].x, scatter[1].y)));
    float scale = 1.0 / (traceOf(scatter) + 1e-3);
    [[unroll]] for (int i = 0; i < 3; i++) axis = scatter * (axis * scale);
    return axis * inversesqrt(dot(axis, axis) + 1e-12);
}

// The ends of the members' spread along their principal axis.
mat2x4 spanOf(uint members, vec4 channels, Moments moments) {
    vec4 mean = texels[0] + moments.sum / max(moments.count, 1.0), axis = principalAxis(scatterOf(moments, channels));
    float centre = dot(live(mean), axis), least = 0.0, most = 0.0;
    EACH_TEXEL(i) {
        float along = mix(0.0, dot(live(texels[i]), axis) - centre, (members & 1u << i) != 0u);
        least = min(least, along);
        most = max(most, along);
    }
    return mat2x4(mean + least * axis, mean + most * axis);
}

// The squared distances along the best line, and away from it. The eigenvalues' sum and the sum of
// their squares are cheap, and give the greatest exactly if there are only two.
vec2 alongAndAway(mat4 scatter) {
    float total = traceOf(scatter);
    vec4 diagonal = vec4(scatter[0].x, scatter[1].y, scatter[2].z, scatter[3].w);
    float squares = dot(diagonal, diagonal) + 2.0 * (dot(scatter[0].yzw, scatter[0].yzw) + dot(scatter[1].zw, scatter[1].zw) + scatter[2].w * scatter[2].w);
    float along = 0.5 * (total + sqrt(max(2.0 * squares - total * total, 0.0)));
    return vec2(along, total - along);
}

// What is left of a subset's scatter once its texels are snapped to a line of even steps.
float expectedError(vec2 alongAndAway, float steps) { return alongAndAway.x * (0.45 / (steps * steps)) + alongAndAway.y; }

// The index of one texel, from a row of the block in each word, at four bits a texel.
uint indexOf(uvec4 indices, int texel) {
    uvec2 rows = texel < 8 ? indices.xy : indices.zw;
    return ((texel & 4) == 0 ? rows.x : rows.y) >> (texel & 3) * 4 & 15u;
}

// A ranking keeps the candidates of least error in order. Each is the bits of its error, ending in a tag of ten bits.
const int MOST_RANKED = 16;
const uint TAG = 0x3ffu, UNRANKED = 0x7f000000u;

struct Ranking { uint places[MOST_RANKED]; };

Ranking emptyRanking() {
    Ranking ranking;
    [[unroll]] for (int i = 0; i < MOST_RANKED; i++) ranking.places[i] = UNRANKED;
    return ranking;
}

// Size is how many places count, and is a constant.
void rank(inout Ranking ranking, int size, float error, uint tag) {
    uint candidate = floatBitsToUint(max(error, 0.0) + 1e-3) & ~TAG | tag;
    [[unroll]] for (int i = 0; i < MOST_RANKED; i++) {
        uint place = ranking.places[i];
        ranking.places[i] = mix(place, min(place, candidate), i < size);
        candidate = max(place, candidate);
    }
}

// The tag in a place, or otherwise if the ranking has no such place.
uint tagAt(Ranking ranking, int size, int place, uint otherwise) {
    [[unroll]] for (int i = 0; i < MOST_RANKED; i++) otherwise = mix(otherwise, ranking.places[i], all(bvec2(i < size, i == place)));
    return otherwise & TAG;
}

#endif
