// Package meshops completes geometry with the indices, normals and tangents that
// drawing needs. It expects primitives that pass [scene.Scene.Validate].
package meshops

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Prepare returns a primitive that has indices and, if it is made of triangles,
// unit normals and the tangents that its material needs. It never changes p, and
// shares with it whatever was there already.
func Prepare(p *scene.Primitive) *scene.Primitive {
	out := *p
	out.Indices = Indices(p)
	if p.Topology != scene.Triangles || len(out.Indices) == 0 {
		return &out
	}
	if len(p.Normals) == 0 {
		shadeFlat(&out)
	} else {
		repairNormals(&out)
	}
	repairTangents(&out)
	if set, ok := tangentUVSet(&out); ok && len(out.Tangents) == 0 {
		generateTangents(&out, set)
	}
	return &out
}

// ManyFacets is the number of triangles without normals from which a model is better shaded
// flat pixel by pixel. Fewer are given normals, which are free of rounding noise when seen
// from very near, but which take six times the vertices.
const ManyFacets = 1 << 16

// IsFaceted reports whether p is shaded flat, and can be drawn with no normals at all.
func IsFaceted(p *scene.Primitive) bool {
	_, needsTangents := tangentUVSet(p)
	displaced := p.Material != nil && (p.Material.HeightMap.Image != nil || p.Material.Rounding > 0)
	return p.Topology == scene.Triangles && len(p.Normals)+len(p.Joints)+len(p.Targets) == 0 && !needsTangents && !displaced
}

// PrepareFaceted is [Prepare] for a primitive that [IsFaceted]. It adds no normals.
func PrepareFaceted(p *scene.Primitive) *scene.Primitive {
	out := *p
	out.Indices, out.Tangents = Indices(p), nil
	return &out
}

// Indices returns p's indices, or those that take its vertices in order.
func Indices(p *scene.Primitive) []uint32 {
	if len(p.Indices) > 0 {
		return p.Indices
	}
	return Sequence(len(p.Positions))
}

// Sequence returns 0, 1, … n-1.
func Sequence(n int) []uint32 {
	numbers := make([]uint32, n)
	for i := range numbers {
		numbers[i] = uint32(i)
	}
	return numbers
}

// Gather replaces p's vertices with those that sources lists. It leaves the indices to the caller.
func Gather(p *scene.Primitive, sources []uint32) {
	p.Positions, p.Normals, p.Tangents = pick(p.Positions, sources), pick(p.Normals, sources), pick(p.Tangents, sources)
	p.UVs = [2][]geom.Vec2{pick(p.UVs[0], sources), pick(p.UVs[1], sources)}
	p.Colors, p.Joints, p.Weights = pick(p.Colors, sources), pick(p.Joints, sources), pick(p.Weights, sources)
	p.MoreJoints, p.Targets = slices.Clone(p.MoreJoints), slices.Clone(p.Targets)
	for i, set := range p.MoreJoints {
		p.MoreJoints[i] = scene.JointSet{Joints: pick(set.Joints, sources), Weights: pick(set.Weights, sources)}
	}
	for i, t := range p.Targets {
		p.Targets[i] = scene.MorphTarget{Positions: pick(t.Positions, sources), Normals: pick(t.Normals, sources), Tangents: pick(t.Tangents, sources)}
	}
}

func pick[T any](values []T, sources []uint32) []T {
	if len(values) == 0 {
		return nil
	}
	picked := make([]T, len(sources))
	for i, source := range sources {
		picked[i] = values[source]
	}
	return picked
}

// tangentUVSet returns the UV set of the first map that needs tangents.
func tangentUVSet(p *scene.Primitive) (int, bool) {
	m := p.Material
	if m == nil {
		return 0, false
	}
	for _, candidate := range TangentMaps(m) {
		if candidate.Image != nil && len(p.UVs[candidate.UVSet]) > 0 {
			return candidate.UVSet, true
		}
	}
	return 0, m.Anisotropy > 0 && len(p.UVs[0]) > 0 // it follows the tangent, with a map or without
}

// TangentMaps returns the maps of a material that need tangents if they have an image, the most important first.
func TangentMaps(m *scene.Material) [4]*scene.Map {
	maps := [4]*scene.Map{&m.NormalMap, &m.ClearcoatNormalMap, &m.HeightMap, &m.AnisotropyMap}
	if m.NormalSpace == scene.NormalObject {
		maps[0] = &scene.Map{}
	}
	return maps
}
