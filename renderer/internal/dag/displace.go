package dag

import (
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene"
)

const (
	displacedEdge = 2       // in voxels, where the budget allows
	mostDisplaced = 1 << 21 // triangles that the cutting makes
)

func (p *part) displaced() bool {
	return p.paint.height.picture != nil && p.Topology == scene.Triangles
}

// displace cuts up the parts that have a height map, and moves their vertices by it.
func (s *meshSource) displace(resolution int) {
	triangles := 0
	for i := range s.parts {
		if p := &s.parts[i]; p.displaced() {
			triangles += len(p.Indices) / 3
		}
	}
	if triangles == 0 {
		return
	}
	edge := displacedEdge * longestSide(s.bounds()) / float32(resolution)
	for i := range s.parts {
		if p := &s.parts[i]; p.displaced() {
			p.cut(max(1, min(int(math.Ceil(float64(p.longestEdge()/edge))), int(math.Sqrt(mostDisplaced/float64(triangles))))))
			p.raise()
		}
	}
}

func (p *part) longestEdge() (longest float32) {
	for corners := range slices.Chunk(p.Indices, 3) {
		for i, index := range corners {
			longest = max(longest, p.places[index].Sub(p.places[corners[(i+1)%len(corners)]]).Length())
		}
	}
	return longest
}

// cut divides every edge into as many steps, so that neighbours still meet. Each triangle gets its own vertices.
func (p *part) cut(steps int) {
	fine := meshops.Prepare(p.Primitive)
	whole := scene.Primitive{Positions: fine.Positions, Normals: fine.Normals, UVs: fine.UVs, Colors: fine.Colors}
	var blends []meshops.Blend
	var indices []uint32
	for corners := range slices.Chunk(fine.Indices, 3) {
		for row := range steps + 1 {
			for column := range steps + 1 - row {
				here, u, v := uint32(len(whole.Positions)+len(blends)), float64(column)/float64(steps), float64(row)/float64(steps)
				blends = append(blends, meshops.Blend{Vertices: [3]uint32(corners), Weights: [3]float64{1 - u - v, u, v}})
				above := here + uint32(steps+1-row)
				if row+column < steps {
					indices = append(indices, here, here+1, above)
				}
				if row+column < steps-1 {
					indices = append(indices, here+1, above+1, above)
				}
			}
		}
	}
	meshops.AddBlends(&whole, blends)
	whole.Indices, p.Primitive = indices, &whole
	p.place()
}

// raise leaves the part with no normals but those of its new triangles.
func (p *part) raise() {
	f := facet{part: p}
	for i := range p.places {
		f.vertices = [3]uint32{uint32(i), uint32(i), uint32(i)}
		at := f.site(geom.Vec3{1, 0, 0})
		height := p.paint.height.value(&at)
		if lift := (height - 0.5) * p.paint.Displacement; math.Abs(float64(lift)) <= math.MaxFloat32 {
			p.places[i] = p.places[i].Add(p.worldNormal(p.Normals[i]).Scale(lift))
		}
	}
	p.Normals = nil
}
