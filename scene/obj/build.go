package obj

import (
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/polygon"
	"github.com/multum/multum/texture"
)

// vertexKey tells apart the vertices at one position.
type vertexKey struct {
	corner
	smoothing uint32 // of a corner with no normal
}

type smoothKey struct {
	position int32
	group    uint32
}

type smoothSum struct {
	group  uint32
	normal geom.Vec3
}

// builder turns a model's separate indices into the scene's one index a vertex.
type builder struct {
	*model
	polygon    []geom.Vec3
	clipper    polygon.Clipper
	colorScale float32
	manyFacets bool

	// Most positions are in one smoothing group, which firstSmooth finds without hashing.
	firstSmooth []smoothSum
	otherSmooth map[smoothKey]*geom.Vec3

	// Most positions have one vertex in a part, which first finds without hashing.
	first  []knownVertex
	others map[vertexKey]uint32
}

type knownVertex struct {
	key   vertexKey
	owner *scene.Primitive
	index uint32
}

func (m *model) build() (nodes []*scene.Node, err error) {
	b := &builder{model: m, colorScale: 1}
	if slices.ContainsFunc(m.colors, func(c geom.Vec3) bool { return max(c[0], c[1], c[2]) >= 2 }) {
		b.colorScale = 1.0 / 255
	}
	b.smoothNormals()
	facets := 0
	for _, part := range m.parts {
		if part.isFaceted() {
			facets += part.elements
		}
	}
	b.manyFacets = facets >= meshops.ManyFacets
	meshes := map[string]*scene.Mesh{}
	for _, part := range m.parts {
		primitive, err := b.primitive(part)
		if err != nil {
			return nil, err
		}
		if meshes[part.object] == nil {
			meshes[part.object] = &scene.Mesh{Name: part.object}
			nodes = append(nodes, &scene.Node{Name: part.object, Mesh: meshes[part.object]})
		}
		meshes[part.object].Primitives = append(meshes[part.object].Primitives, primitive)
	}
	return nodes, nil
}

func lacksNormal(c corner) bool { return c[normalList] == absent }

// outline returns the positions of corners, until the next call.
func (b *builder) outline(corners []corner) []geom.Vec3 {
	b.polygon = b.polygon[:0]
	for _, c := range corners {
		b.polygon = append(b.polygon, b.positions[c[positionList]])
	}
	return b.polygon
}

// smoothNormals sums the normals of the faces of each smoothing group around each
// position, weighted by angle (Thürmer and Wüthrich 1998), across materials and UV seams.
func (b *builder) smoothNormals() {
	for _, part := range b.parts {
		if part.topology != scene.Triangles || !slices.ContainsFunc(part.runs, func(r run) bool { return r.smoothing != 0 }) {
			continue
		}
		for face, corners := range part.all() {
			if face.smoothing == 0 || !slices.ContainsFunc(corners, lacksNormal) {
				continue
			}
			points := b.outline(corners)
			normal := polygon.Normal(points)
			for i, at := range points {
				angle := meshops.Angle(points[(i+1)%len(points)].Sub(at), points[(i+len(points)-1)%len(points)].Sub(at))
				sum := b.smoothNormal(corners[i][positionList], face.smoothing)
				*sum = sum.Add(normal.Scale(angle))
			}
		}
	}
}

// smoothNormal returns where the sum for a position in a group is kept.
func (b *builder) smoothNormal(position int32, group uint32) *geom.Vec3 {
	if b.firstSmooth == nil {
		b.firstSmooth, b.otherSmooth = make([]smoothSum, len(b.positions)), map[smoothKey]*geom.Vec3{}
	}
	if first := &b.firstSmooth[position]; first.group == 0 || first.group == group {
		first.group = group
		return &first.normal
	}
	key := smoothKey{position, group}
	if b.otherSmooth[key] == nil {
		b.otherSmooth[key] = new(geom.Vec3)
	}
	return b.otherSmooth[key]
}

// draft is a primitive being built, and the attributes that it has.
type draft struct {
	*scene.Primitive
	hasUVs, hasColors bool
	faceted           bool // it gets no normals, so that its triangles can share vertices
}

func (b *builder) primitive(part *part) (*scene.Primitive, error) {
	d := draft{Primitive: &scene.Primitive{Topology: part.topology, Material: part.surface}, faceted: b.manyFacets && part.isFaceted()}
	d.hasUVs = part.has(uvList)
	d.hasColors = len(b.colors) > 0 && slices.ContainsFunc(part.lists[positionList], func(position uint32) bool { return b.color(int32(position)) != noColor })
	if d.faceted && !d.hasUVs && len(b.parts) == 1 { // a scan's lists serve as they are
		d.Positions, d.Indices = b.positions, slices.Clip(part.lists[positionList])
		if d.hasColors {
			d.Colors = make([]geom.Vec4, len(b.positions))
		}
		for i := range d.Colors {
			d.Colors[i] = b.linearColor(int32(i))
		}
		return d.Primitive, nil
	}
	if b.first == nil {
		b.first = make([]knownVertex, len(b.positions))
	}
	d.Indices = make([]uint32, 0, part.cornerCount())
	d.Positions = make([]geom.Vec3, 0, min(part.cornerCount(), len(b.positions), part.elements+2))
	b.others = map[vertexKey]uint32{}
	var vertices []uint32
	for e, corners := range part.all() {
		var normal geom.Vec3
		var points []geom.Vec3
		if d.Topology == scene.Triangles && !d.faceted && (len(corners) > 3 || slices.ContainsFunc(corners, lacksNormal)) {
			points = b.outline(corners)
			normal = polygon.Normal(points)
		}
		vertices = vertices[:0]
		for _, c := range corners {
			vertices = append(vertices, b.vertex(d, c, e.smoothing, normal))
		}
		switch {
		case d.Topology == scene.Lines:
			for i := 1; i < len(vertices); i++ {
				d.Indices = append(d.Indices, vertices[i-1], vertices[i])
			}
		case d.Topology == scene.Points || len(vertices) == 3:
			d.Indices = append(d.Indices, vertices...)
		default:
			var ok bool
			if d.Indices, ok = b.clipper.Triangulate(d.Indices, vertices, points, normal); !ok {
				return nil, fmt.Errorf("a concave face of %d corners, from vertex %d, takes too long to divide: export it as triangles", len(corners), corners[0][positionList]+1)
			}
		}
	}
	return d.Primitive, nil
}

// vertex returns the index of a corner's vertex, which it adds if it is new.
func (b *builder) vertex(d draft, c corner, smoothing uint32, faceNormal geom.Vec3) uint32 {
	key, index := vertexKey{corner: c}, uint32(len(d.Positions))
	generated := d.Topology == scene.Triangles && lacksNormal(c)
	if generated {
		key.smoothing = smoothing
	}
	if flat := generated && smoothing == 0; !flat || d.faceted {
		if known, ok := b.remember(d.Primitive, key, index); ok {
			return known
		}
	}
	d.Positions = append(d.Positions, b.positions[c[positionList]])
	switch {
	case d.faceted:
	case generated && smoothing == 0:
		d.Normals = append(d.Normals, meshops.UnitOrUp(faceNormal))
	case generated:
		d.Normals = append(d.Normals, meshops.UnitOrUp(*b.smoothNormal(c[positionList], smoothing)))
	case d.Topology == scene.Triangles:
		d.Normals = append(d.Normals, b.normals[c[normalList]])
	}
	if d.hasUVs {
		uv := geom.Vec2{0, 1}
		if c[uvList] != absent {
			uv = b.uvs[c[uvList]]
		}
		d.UVs[0] = append(d.UVs[0], uv)
	}
	if d.hasColors {
		d.Colors = append(d.Colors, b.linearColor(c[positionList]))
	}
	return index
}

// remember returns the vertex that key already has in owner, or else gives it index.
func (b *builder) remember(owner *scene.Primitive, key vertexKey, index uint32) (uint32, bool) {
	first := &b.first[key.corner[positionList]]
	switch {
	case first.owner != owner:
		*first = knownVertex{key, owner, index}
		return index, false
	case first.key == key:
		return first.index, true
	}
	known, ok := b.others[key]
	if !ok {
		b.others[key] = index
	}
	return known, ok
}

func (b *builder) linearColor(position int32) geom.Vec4 {
	linear := geom.Vec4{1, 1, 1, 1}
	if color := b.color(position); color != noColor {
		for k, value := range color {
			linear[k] = texture.DecodeSRGB(min(1, value*b.colorScale))
		}
	}
	return linear
}

func (b *builder) color(position int32) geom.Vec3 {
	if int(position) < len(b.colors) {
		return b.colors[position]
	}
	return noColor
}
