// Guesses which patterns, and which channel for a second plane of weights, suit a block.
#ifndef BLOCK_ASTC_RANK_GLSL
#define BLOCK_ASTC_RANK_GLSL
#include "compute/block_astc_table.glsl"
#include "compute/block_moments.glsl"

// A ranking of four places, which unlike a Ranking can be chosen between and indexed cheaply.
const uvec4 NO_RANKS = uvec4(UNRANKED);

void enter(inout uvec4 ranks, float error, int tag) {
    uint key = floatBitsToUint(abs(error)) & ~TAG | uint(tag);
    ranks = min(ranks, max(uvec4(0u, ranks.xyz), key));
}

int tagAt(uvec4 ranks, int place) { return int(ranks[place] & TAG); }

// A finished ranking needs only its tags, and so half the registers.
uvec2 tagsOf(uvec4 ranks) { return ranks.xz & TAG | (ranks.yw & TAG) << 16u; }

int tagAt(uvec2 tags, int place) { return int((place < 2 ? tags.x : tags.y) >> 16 * (place & 1) & TAG); }

vec4 meanOf(Moments moments) { return texels[0] + moments.sum / moments.count; }

// About the error of a line with few weights through some channels.
float lineError(Moments moments, vec4 channels) { return expectedError(alongAndAway(scatterOf(moments, channels)), 3.0); }

vec4 onlyChannel(int channel) { return vec4(equal(ivec4(channel), ivec4(0, 1, 2, 3))); }

uvec4 rankChannels(Moments whole, int channels) {
    uvec4 ranks = NO_RANKS;
    [[dont_unroll]] for (int c = 0; c < channels; c++) enter(ranks, lineError(whole, 1.0 - onlyChannel(c)) + lineError(whole, onlyChannel(c)), c);
    return ranks;
}

// Returns the texels on one side of the mean along the first axis of the scatter, and along the second.
uvec2 splits(Moments whole) {
    mat4 scatter = scatterOf(whole, vec4(1.0));
    vec4 first = principalAxis(scatter), second = principalAxis(scatter - outerProduct(first, scatter * first)), mean = meanOf(whole);
    uvec2 sides = uvec2(0u);
    EACH_TEXEL(i) sides |= uvec2(greaterThan((texels[i] - mean) * mat2x4(first, second), vec2(0.0))) << i;
    return sides;
}

// The first few patterns of a set are all weighed. Of each group after them, only the one that is most like a split is.
uvec4 rankPatterns(ivec4 set, Moments whole, uvec2 sides, int few, int group) {
    uvec4 ranks = NO_RANKS;
    [[dont_unroll]] for (int start = set.x; start < set.y;) {
        int nearest = 1 << 20;
        [[dont_unroll]] for (int end = min(set.y, start + (start < set.x + few ? 1 : group)); start < end; start++) {
            ivec2 differing = bitCount((table.patterns[start] ^ sides) & ALL_TEXELS);
            differing = 2 * min(differing, 16 - differing) + ivec2(0, 3);
            nearest = min(nearest, min(differing.x, differing.y) << 10 | start);
        }
        nearest &= int(TAG);
        uint pattern = table.patterns[nearest];
        Moments rest = whole;
        float error = 0.0;
        [[dont_unroll]] for (int subset = 1; subset < set.z; subset++) {
            Moments own = momentsOf(subsetMask(pattern, subset));
            rest = without(rest, own);
            error += lineError(own, vec4(1.0));
        }
        enter(ranks, error + lineError(rest, vec4(1.0)), nearest);
    }
    return ranks;
}

#endif
