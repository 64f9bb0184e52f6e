package dag

import (
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// facet is a piece that is being sampled.
type facet struct {
	*part
	vertices  [3]uint32
	corners   [3]geom.Vec3
	gradients [2]geom.Vec3 // of the second and third barycentric weights
	area      float32
	normal    geom.Vec3  // zero for a line or a point
	footprint [2]float32 // how far each set of UVs runs across a sample
}

// site is a point of a facet, as maps need it.
type site struct {
	uvs       [2]geom.Vec2
	footprint [2]float32
	local     geom.Vec3 // from the corner of the mesh's box, in its longest sides
}

func (f *facet) set(p *part, vertices [3]uint32, places *[3]geom.Vec3, coarse bool) {
	*f = facet{part: p, vertices: vertices, corners: *places}
	b, c := places[1].Sub(places[0]), places[2].Sub(places[0])
	across := b.Cross(c)
	square := across.Dot(across)
	if square < 1e-20 {
		return
	}
	area := float32(math.Sqrt(float64(square)))
	f.gradients, f.normal = [2]geom.Vec3{c.Cross(across).Scale(1 / square), across.Cross(b).Scale(1 / square)}, across.Scale(1/area)
	if len(p.Normals) == 0 && p.world.Mirrors() {
		f.normal = f.normal.Scale(-1)
	}
	if f.area = area / 2; coarse {
		area /= 4
	}
	for set, uvs := range p.UVs {
		if len(uvs) > 0 {
			u, v := uvs[vertices[1]].Sub(uvs[vertices[0]]), uvs[vertices[2]].Sub(uvs[vertices[0]])
			f.footprint[set] = float32(math.Sqrt(math.Abs(float64((u[0]*v[1] - u[1]*v[0]) / area))))
		}
	}
	if p.paint.Projection != scene.ProjectionNone {
		f.footprint[0] = float32(math.Sqrt(float64(f.localNormal().Length()/area))) / longestSide(p.box)
	}
}

// localNormal is twice the facet's area long.
func (f *facet) localNormal() geom.Vec3 {
	first := f.Positions[f.vertices[0]]
	return f.Positions[f.vertices[1]].Sub(first).Cross(f.Positions[f.vertices[2]].Sub(first))
}

// nearest returns the barycentric weights of the facet's point that is nearest the middle of a voxel,
// and how much it counts there: next to nothing if it only grazes the voxel.
func (f *facet) nearest(place geom.Vec3) (weights geom.Vec3, share float32) {
	weights, gapSquared := f.closest(place)
	return weights, (min(f.area, 1) + 1e-4) * (max(0.5-gapSquared, 0) + 0.002)
}

func (f *facet) closest(place geom.Vec3) (weights geom.Vec3, gapSquared float32) {
	offset := place.Sub(f.corners[0])
	b, c := offset.Dot(f.gradients[0]), offset.Dot(f.gradients[1])
	if b > 0 && c > 0 && b+c < 1 {
		return geom.Vec3{1 - b - c, b, c}, offset.Dot(f.normal) * offset.Dot(f.normal)
	}
	least := float32(math.MaxFloat32)
	for i, from := range f.corners {
		edge, offset := f.corners[(i+1)%3].Sub(from), place.Sub(from)
		along := min(max(offset.Dot(edge)/(edge.Dot(edge)+1e-20), 0), 1)
		if gap := offset.Sub(edge.Scale(along)); gap.Dot(gap) < least {
			least, weights = gap.Dot(gap), geom.Vec3{}
			weights[i], weights[(i+1)%3] = 1-along, along
		}
	}
	return weights, least
}

func (f *facet) blend(of []geom.Vec3, w geom.Vec3) (sum geom.Vec3) {
	a, b, c := &of[f.vertices[0]], &of[f.vertices[1]], &of[f.vertices[2]]
	return geom.Vec3{w[0]*a[0] + w[1]*b[0] + w[2]*c[0], w[0]*a[1] + w[1]*b[1] + w[2]*c[1], w[0]*a[2] + w[1]*b[2] + w[2]*c[2]}
}

func (f *facet) site(w geom.Vec3) (at site) {
	at.footprint = f.footprint
	for set, uvs := range f.UVs {
		if len(uvs) > 0 {
			a, b, c := &uvs[f.vertices[0]], &uvs[f.vertices[1]], &uvs[f.vertices[2]]
			at.uvs[set] = geom.Vec2{w[0]*a[0] + w[1]*b[0] + w[2]*c[0], w[0]*a[1] + w[1]*b[1] + w[2]*c[1]}
		}
	}
	if f.paint.Projection == scene.ProjectionNone && f.paint.volume.picture == nil {
		return at
	}
	scale := 1 / longestSide(f.box)
	if at.local = f.blend(f.Positions, w).Sub(f.box.Min).Scale(scale); f.paint.Projection != scene.ProjectionNone {
		normal := f.localNormal()
		if len(f.Normals) > 0 {
			normal = f.blend(f.Normals, w)
		}
		at.uvs[0] = project(f.paint.Projection, at.local, f.box.Size().Scale(scale), normal)
	}
	return at
}

func (f *facet) tint(w geom.Vec3) (tint geom.Vec4) {
	if len(f.Colors) == 0 {
		return geom.Vec4{1, 1, 1, 1}
	}
	for i, vertex := range f.vertices {
		for c, value := range &f.Colors[vertex] {
			tint[c] += w[i] * value
		}
	}
	return tint
}

// alpha reads the finest level of each map, so that thin leaves keep their share of the voxels.
func (f *facet) alpha(w geom.Vec3) float32 {
	at := f.site(w)
	at.footprint = [2]float32{}
	return f.paint.baseColor(&at, f.tint(w))[3]
}

func (p *part) worldNormal(n geom.Vec3) geom.Vec3 {
	x, y, z := &p.toNormal[0], &p.toNormal[1], &p.toNormal[2]
	n = geom.Vec3{n[0]*x[0] + n[1]*y[0] + n[2]*z[0], n[0]*x[1] + n[1]*y[1] + n[2]*z[1], n[0]*x[2] + n[1]*y[2] + n[2]*z[2]}
	return n.Scale(1 / float32(math.Sqrt(float64(n.Dot(n))+1e-60)))
}

func (f *facet) values(w geom.Vec3, glow float32) (v values) {
	at, p, normal := f.site(w), f.paint, f.normal
	if len(f.Normals) > 0 {
		normal = f.worldNormal(f.blend(f.Normals, w))
	}
	v[Color], v[Normal] = p.baseColor(&at, f.tint(w)).Vec3(), normalValue(normal)
	v[Finish] = geom.Vec3{p.roughness.value(&at) * p.Roughness, p.metallic.value(&at) * p.Metallic}
	if p.Unlit {
		v[Finish][2] = 1
	}
	if p.Emissive != (geom.Vec3{}) {
		v[Emission] = p.emissive.read(&at).Vec3().Mul(p.Emissive).Scale(1 / glow)
	}
	return v
}

// project is projectedUV in projection.glsl, for a point and a box in units of the box's longest side.
// A triplanar projection shows only the picture that the normal faces most.
func project(projection scene.Projection, local, size, normal geom.Vec3) geom.Vec2 {
	p := local.Sub(size.Scale(0.5))
	along := func(axis int, sign float32) geom.Vec2 {
		uv := [3]geom.Vec2{{-p[2], -p[1]}, {p[0], p[2]}, {p[0], -p[1]}}[axis]
		return geom.Vec2{0.5 + sign*uv[0], 0.5 + uv[1]}
	}
	alike := func(a, b float32) bool { return min(a, b) >= 0.9*max(a, b) }
	atan := func(y, x float32) float32 { return float32(math.Atan2(float64(y), float64(x)) / math.Pi) }
	switch projection {
	case scene.ProjectionPlanar:
		return along(leastAxis(size), 1)
	case scene.ProjectionTriplanar:
		axis := leastAxis(normal.Min(normal.Scale(-1)))
		return along(axis, float32(math.Copysign(1, float64(normal[axis]))))
	case scene.ProjectionSpherical:
		return geom.Vec2{0.5 + atan(p[0], p[2])/2, atan(geom.Vec3{p[0], 0, p[2]}.Length(), p[1])}
	}
	height := size[1]
	switch {
	case alike(size[0], size[2]):
	case alike(size[0], size[1]):
		p, height = geom.Vec3{p[0], p[2], -p[1]}, size[2]
	case alike(size[1], size[2]):
		p, height = geom.Vec3{-p[1], p[0], p[2]}, size[0]
	}
	return geom.Vec2{0.5 + atan(p[0], p[2])/2, 0.5 - p[1]/max(height, 1e-30)}
}

func leastAxis(v geom.Vec3) int {
	if v[2] <= min(v[0], v[1]) {
		return 2
	} else if v[1] <= v[0] {
		return 1
	}
	return 0
}
