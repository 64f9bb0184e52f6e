package ply

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene/internal/origin"
)

// model is a PLY file as it is written. A list that the file lacks is empty.
type model struct {
	points       []origin.Point
	normals      []geom.Vec3
	uvs          []geom.Vec2
	vertexColors colorList

	sizes      []uint32 // the corners of each face
	corners    []uint32 // of all the faces
	cornerUVs  []geom.Vec2
	faceColors colorList
	textures   []uint16 // of each face
	strips     []uint32 // as triangles
	edges      []uint32

	spoilt     bool  // a normal or a texture coordinate is not finite
	fewerFaces error // says that the file ends after fewer than it counts
	warnf      func(format string, args ...any)
}

// read reads the body of a file. It takes more or fewer rows than the header counts, if they are whole.
func (m *model) read(in *assets.Stream, h *header) error {
	var reader rowReader = binaryReader{in, h.bigEndian}
	if h.text {
		reader = &textReader{Stream: in, warnf: m.warnf}
	}
	for _, e := range h.elements {
		if e.count > 0 && e.name == "face" && e.indexColumn() == absent {
			m.warnf("its faces have no list of vertex_indices, and are left out")
		} else if e.count > 0 && e.name != "face" && e.name != "tristrips" && e.column(true, "vertex_indices", "vertex_index") != absent {
			m.warnf("the element %.30q is not known, and is left out", e.name)
		}
	}
	elements := slices.DeleteFunc(slices.Clone(h.elements), func(e *element) bool { return len(e.properties) == 0 })
	taken := map[string]bool{}
	for i, e := range elements {
		r, following := newRow(e), (*row)(nil)
		if i+1 < len(elements) {
			following = newRow(elements[i+1])
		}
		add, count := func(*row) {}, int64(0)
		if !taken[e.name] {
			add, taken[e.name] = m.adder(e, int(min(e.count, in.Remaining()/e.leastBytes(h.text)))), true
			if !h.text && !h.bigEndian {
				count = m.readPlain(in, r, add)
			}
		}
		for ; ; count++ {
			err := reader.read(r, following, count < e.count)
			if err != nil && (count >= e.count || errors.Is(err, errNoMore)) || count >= e.count && !m.isPlausible(r, h.text) {
				break
			} else if err != nil {
				return fmt.Errorf("%.30s %d of %d: %w", e.name, count, e.count, err)
			}
			add(r)
		}
		if err := m.checkCount(e, count, reader.atEnd(), in.Ended); err != nil {
			return err
		}
	}
	if h.text && !reader.atEnd() {
		m.warnf("line %d: the header does not describe this line; the rest of the file is ignored", in.Lines)
	}
	return nil
}

// isPlausible tells a row that the header has not counted from padding or other data.
func (m *model) isPlausible(r *row, text bool) bool {
	if r.name != "face" {
		return text || r.name == "vertex" && slices.ContainsFunc(r.numbers, func(n float64) bool { return n != 0 })
	}
	return r.canBeFace(3, uint32(len(m.points)))
}

// checkCount tells a miscounted element from one that is cut off.
func (m *model) checkCount(e *element, count int64, atEnd, lineEnded bool) error {
	if count == e.count {
		return nil
	}
	if count < e.count && atEnd {
		err := fmt.Errorf("%.30s %d of %d: %w", e.name, count, e.count, errCutOff)
		if isDrawn := e.name == "vertex" || e.name == "face" || e.name == "tristrips"; !lineEnded || count == 0 && isDrawn {
			return err
		} else if e.name == "face" {
			m.fewerFaces = err
		}
	}
	m.warnf("its header counts %d rows of %.30q, but it has %d; using those", e.count, e.name, count)
	return nil
}

func (e *element) indexColumn() int {
	if at := e.column(true, "vertex_indices", "vertex_index"); at != absent {
		return at
	}
	return slices.IndexFunc(e.properties, func(p property) bool { return p.isList() && !p.kind.float })
}

// adder returns the function that takes in the rows of an element, of which there may be so many.
func (m *model) adder(e *element, rows int) func(*row) {
	position, indices, ends := e.columns("x y z", "x y"), e.indexColumn(), e.columns("vertex1 vertex2")
	switch {
	case e.name == "vertex" && position != nil:
		return m.vertexAdder(e, position, rows)
	case e.name == "face" && indices != absent:
		return m.faceAdder(e, indices, rows)
	case e.name == "tristrips" && indices != absent:
		return func(r *row) { m.addStrips(r.lists[indices]) }
	case e.name == "edge" && ends != nil:
		return func(r *row) { m.edges = append(m.edges, index(r.numbers[ends[0]]), index(r.numbers[ends[1]])) }
	}
	return func(*row) {}
}

// index returns a number that no vertex has for what is not an index.
func index(value float64) uint32 {
	if value >= 0 && value < math.MaxUint32 {
		return uint32(value)
	}
	return math.MaxUint32
}

// finite returns 0 in place of NaN and infinity.
func (m *model) finite(value float64) float32 {
	if math.Abs(value) <= math.MaxFloat32 {
		return float32(value)
	}
	m.spoilt = true
	return 0
}

// uv turns the texture's origin from the bottom to the top.
func (m *model) uv(u, v float64) geom.Vec2 { return geom.Vec2{m.finite(u), 1 - m.finite(v)} }

// withRoom returns an empty list with room for so many rows, if it is wanted.
func withRoom[T any](wanted bool, rows int) []T {
	if !wanted {
		return nil
	}
	return make([]T, 0, rows)
}

func (m *model) vertexAdder(e *element, position []int, rows int) func(*row) {
	normal, uv := e.columns("nx ny nz", "normal_x normal_y normal_z"), e.uvColumns()
	m.points, m.normals, m.uvs = memory.Room[origin.Point](rows), withRoom[geom.Vec3](normal != nil, rows), withRoom[geom.Vec2](uv != nil, rows)
	m.vertexColors = newColorList(e, rows)
	return func(r *row) {
		var p origin.Point
		for axis, at := range position {
			p[axis] = r.numbers[at]
		}
		m.points = append(m.points, p)
		if n := r.numbers; normal != nil {
			m.normals = append(m.normals, geom.Vec3{m.finite(n[normal[0]]), m.finite(n[normal[1]]), m.finite(n[normal[2]])})
		}
		if uv != nil {
			m.uvs = append(m.uvs, m.uv(r.numbers[uv[0]], r.numbers[uv[1]]))
		}
		m.vertexColors.add(r)
	}
}

func (m *model) faceAdder(e *element, indices, rows int) func(*row) {
	uvs, texture := e.column(true, "texcoord"), e.column(false, "texnumber")
	m.sizes, m.corners, m.cornerUVs = memory.Room[uint32](rows), memory.Room[uint32](3*rows), withRoom[geom.Vec2](uvs != absent, 3*rows)
	m.faceColors = newColorList(e, rows)
	return func(r *row) {
		vertices := r.lists[indices]
		m.sizes = append(m.sizes, uint32(len(vertices)))
		for _, vertex := range vertices {
			m.corners = append(m.corners, index(vertex))
		}
		for k := 0; uvs != absent && k < len(vertices); k++ {
			uv := geom.Vec2{0, 1}
			if list := r.lists[uvs]; 2*k+1 < len(list) {
				uv = m.uv(list[2*k], list[2*k+1])
			}
			m.cornerUVs = append(m.cornerUVs, uv)
		}
		if texture != absent {
			m.textures = append(m.textures, uint16(min(index(r.numbers[texture]), maxTextures)))
		}
		m.faceColors.add(r)
	}
}

// addStrips takes triangle strips that are divided by -1.
func (m *model) addStrips(list []float64) {
	start := 0
	for i, vertex := range list {
		if vertex < 0 {
			start = i + 1
		} else if odd := (i - start) % 2; i-start >= 2 {
			m.strips = append(m.strips, index(list[i-2+odd]), index(list[i-1-odd]), index(vertex))
		}
	}
}
