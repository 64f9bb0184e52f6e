package dag

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/content/udim"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

const (
	maxVertices = 1 << 26 // and as many triangles, with every instance counted
	maxVoxels   = 1 << 30
	// mostFinelyColored is the most voxels that each get their own look. In a larger model, a 2³ block shares one.
	mostFinelyColored = 24 << 20
	// inset, in voxels, keeps a face that lies along the lattice out of the voxels on one side of it.
	inset = 1.0 / 128
)

// meshTolerance is a step of colour that is hard to see, and about two degrees of a normal.
var meshTolerance = [properties]uint8{Color: 2, Normal: 4, Finish: 8, Emission: 2}

// Images is what the builder needs of its caller.
type Images struct {
	Generate func(texture.Procedural) (*texture.Texture, error)
	Warnf    func(format string, args ...any)
}

// part is one placement of a primitive.
type part struct {
	*scene.Primitive // with indices
	world            geom.Mat4
	places           []geom.Vec3 // of the vertices, in the world and later in voxels
	toNormal         [3]geom.Vec3
	paint            *paint
	box              geom.Box // of its mesh, if its paint needs that
}

// piece is a triangle, a line or a point.
type piece struct{ part, first uint32 }

// meshSource is meshes in the space of voxels.
type meshSource struct {
	parts []part
	glow  float32
}

// FromMeshes builds the model of all that the meshes of a valid tree touch, with resolution voxels along its longest side.
func FromMeshes(root *scene.Node, resolution int, images Images) (*Model, error) {
	s := &meshSource{}
	if err := s.collect(root, images); err != nil {
		return nil, err
	}
	s.displace(resolution)
	m := &Model{Glow: s.glow}
	bounds := s.bounds()
	if bounds.Empty() {
		return m, nil
	}
	s.fit(m, bounds, resolution)
	pieces, voxels := s.pieces()
	if voxels = min(voxels, float64(m.Size[0])*float64(m.Size[1])*float64(m.Size[2])); voxels > maxVoxels {
		return nil, fmt.Errorf("it would have about %.0f million voxels, over the limit of %d million: use fewer than %d a side",
			voxels/1e6, maxVoxels/1_000_000, int(float64(resolution)*math.Sqrt(maxVoxels/voxels)))
	}
	m.Figures.DenseBytes = 4 * int64(resolution) * int64(resolution) * int64(resolution)
	return m, (&builder[piece]{source: s, tolerance: meshTolerance, coarse: voxels > mostFinelyColored}).build(m, pieces)
}

// collect places every primitive that is drawn.
func (s *meshSource) collect(root *scene.Node, images Images) (err error) {
	var splitter udim.Splitter
	paints, tiles, boxes := newPaints(images), map[*scene.Primitive][]*scene.Primitive{}, map[*scene.Mesh]geom.Box{}
	vertices, pieces := 0, 0
	for _, placed := range pose.At([]*scene.Node{root}, nil, 0).Meshes {
		if placed.Hidden || placed.World.Column(0) == (geom.Vec4{}) && placed.World.Column(1) == (geom.Vec4{}) {
			continue
		}
		mesh := placed.Node.Mesh
		if _, known := boxes[mesh]; !known {
			boxes[mesh] = geom.EmptyBox()
			for _, p := range mesh.Primitives {
				boxes[mesh] = boxes[mesh].Union(geom.BoxAround(p.Positions...))
				tiles[p] = nil // meshes may share a primitive
				for _, tile := range splitter.Split(p) {
					indexed := *tile
					indexed.Indices = meshops.Indices(tile)
					tiles[p] = append(tiles[p], &indexed)
				}
			}
		}
		for _, whole := range mesh.Primitives {
			for _, p := range tiles[whole] {
				vertices, pieces = vertices+len(p.Positions), pieces+len(p.Indices)/meshops.Corners(p.Topology)
				if max(vertices, pieces) > maxVertices {
					return fmt.Errorf("its meshes have over %d vertices or triangles, with every instance counted", maxVertices)
				}
				next := part{Primitive: pose.Deform(p, placed), world: placed.World, box: boxes[mesh]}
				if next.paint, err = paints.of(p.Material); err != nil {
					return err
				}
				s.parts, s.glow = append(s.parts, next), max(s.glow, next.paint.glow())
			}
		}
	}
	for i := range s.parts {
		s.parts[i].place()
	}
	return nil
}

func (p *part) place() {
	p.places = make([]geom.Vec3, len(p.Positions))
	for i, position := range p.Positions {
		p.places[i] = p.world.Point(position)
	}
	x, y, z := p.world.Column(0).Vec3(), p.world.Column(1).Vec3(), p.world.Column(2).Vec3()
	scale := 1 / max(x.Length(), y.Length(), z.Length())
	x, y, z = x.Scale(scale), y.Scale(scale), z.Scale(scale)
	if p.toNormal = [3]geom.Vec3{y.Cross(z), z.Cross(x), x.Cross(y)}; p.world.Mirrors() {
		p.toNormal = [3]geom.Vec3{z.Cross(y), x.Cross(z), y.Cross(x)}
	}
}

func (s *meshSource) bounds() geom.Box {
	bounds := geom.EmptyBox()
	for i := range s.parts {
		p := &s.parts[i]
		for _, index := range p.Indices {
			bounds.Min, bounds.Max = bounds.Min.Min(p.places[index]), bounds.Max.Max(p.places[index])
		}
	}
	return bounds
}

func longestSide(box geom.Box) float32 {
	size := box.Size()
	return cmp.Or(slices.Max(size[:]), 1)
}

// fit lays the lattice round the middle of the bounds, and takes the vertices into it.
func (s *meshSource) fit(m *Model, bounds geom.Box, resolution int) {
	scale := (float64(resolution) - 3*inset) / float64(longestSide(bounds))
	var corner [3]float64
	for axis, side := range bounds.Size() {
		m.Size[axis] = min(int(float64(side)*scale+2.5*inset)+1, resolution)
		corner[axis] = float64(bounds.Min[axis]) - (float64(m.Size[axis])-float64(side)*scale-inset)/2/scale
		m.ToSource[5*axis], m.ToSource[12+axis], m.ToSource[15] = float32(1/scale), float32(corner[axis]), 1
	}
	for _, p := range s.parts {
		for i := range p.places {
			for axis, v := range p.places[i] {
				p.places[i][axis] = float32((float64(v) - corner[axis]) * scale)
			}
		}
	}
}

// pieces lists the pieces, and estimates their voxels by their shadows along the three axes.
func (s *meshSource) pieces() (pieces []piece, voxels float64) {
	for i := range s.parts {
		corners := meshops.Corners(s.parts[i].Topology)
		for first := 0; first+corners <= len(s.parts[i].Indices); first += corners {
			pieces = append(pieces, piece{uint32(i), uint32(first)})
			_, _, t := s.triangle(pieces[len(pieces)-1])
			for _, twice := range t[1].Sub(t[0]).Cross(t[2].Sub(t[0])) {
				voxels += math.Abs(float64(twice)) / 2
			}
		}
	}
	return pieces, voxels
}

// triangle repeats the last vertex of a line or a point.
func (s *meshSource) triangle(of piece) (p *part, vertices [3]uint32, places [3]geom.Vec3) {
	p = &s.parts[of.part]
	last := meshops.Corners(p.Topology) - 1
	for i := range vertices {
		vertices[i] = p.Indices[int(of.first)+min(i, last)]
		places[i] = p.places[vertices[i]]
	}
	return p, vertices, places
}

func (s *meshSource) split(pieces []piece, corner [3]int, level int, children *[8][]piece) {
	var o overlap
	for _, piece := range pieces {
		if _, _, places := s.triangle(piece); o.place(&places, corner, level, 2) {
			o.cells(func(x, y, z int) { children[x|y<<1|z<<2] = append(children[x|y<<1|z<<2], piece) })
		}
	}
}

func (s *meshSource) fill(pieces []piece, corner [3]int, into *leaf) {
	var o overlap
	var f facet
	for _, piece := range pieces {
		p, vertices, places := s.triangle(piece)
		if !o.place(&places, corner, 0, 4) {
			continue
		}
		f.set(p, vertices, &places, into.coarse)
		var sampled uint64
		o.cells(func(x, y, z int) {
			at, share := f.nearest(geom.Vec3{float32(corner[0]+x) + 0.5, float32(corner[1]+y) + 0.5, float32(corner[2]+z) + 0.5})
			if p.paint.cutoff > 0 && f.alpha(at) < p.paint.cutoff {
				return
			}
			i := voxelIndex(x, y, z)
			if into.voxels |= 1 << i; into.coarse {
				i &^= 7
			}
			if sampled>>i&1 == 0 {
				sampled |= 1 << i
				v := f.values(at, s.glow)
				into.samples[i].add(&v, share)
			}
		})
	}
}
