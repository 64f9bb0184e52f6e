// Finds what a ray meets. The shader that includes this says, in meet, what to do about it.
//
// Loops test at both ends. CPU drivers run the body once more, with every lane off, after a test at the top
// fails; and with a test at the bottom alone they let a finished lane spoil the values that leave the loop.
#ifndef TRACE_WALK_GLSL
#define TRACE_WALK_GLSL

#include "trace/trace_crossing.glsl"

// What meet is known to do, so that a device need not ask it about opaque surfaces.
bool anyHitWillDo = false, passesBacks = false;

// Calls meet for each crossing from near to far, in no exact order. It may leave out any but the nearest opaque one.
void walk(vec3 origin, vec3 direction, float near, float far);

#ifdef RAY_QUERY
#include "trace/trace_walk_query.glsl"
#else
#include "trace/trace_walk_tree.glsl"
#endif

#endif
