package trace

import (
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
)

// idleTriangles is how many more triangles may be kept for shapes that are out of use than for those in use.
const idleTriangles = 1 << 18

// shapeKey tells shapes apart. A part has another primitive when mirrored joints turn it inside out.
type shapeKey struct {
	primitive *scene.Primitive
	part      *mesh.Part // nil for exactPlane
}

// shapeStore keeps each shape's tree, and its place in the buffers, from one pose to the next. A new shape goes after the
// others. One that is out of use, as a hidden node's is, stays until its part is closed or there are too many of those.
type shapeStore struct {
	shapes map[shapeKey]*traceMesh
	inUse  []*traceMesh
	end    meshExtent
}

// begin starts a new list of the shapes in use. A mesh that keeps changing is soon the last, and then takes its own place again.
func (s *shapeStore) begin() {
	s.inUse, s.end = nil, meshExtent{}
	for key, m := range s.shapes {
		if m.inUse = false; key.part != nil && key.part.Closed {
			s.drop(key)
		} else if end := m.start.add(m.extent()); end.vertices > s.end.vertices {
			s.end = end
		}
	}
}

func (s *shapeStore) drop(key shapeKey) {
	s.shapes[key].structure.close()
	delete(s.shapes, key)
}

// use returns a shape, which may be still to build.
func (s *shapeStore) use(key shapeKey) *traceMesh {
	m := s.shapes[key]
	if m == nil {
		if s.shapes == nil {
			s.shapes = map[shapeKey]*traceMesh{}
		}
		m = &traceMesh{source: key.primitive}
		if key.part != nil && key.part.Deforms() {
			m.part = key.part
		}
		s.shapes[key] = m
	}
	if !m.inUse {
		m.inUse, s.inUse = true, append(s.inUse, m)
	}
	return m
}

// arrange builds the new shapes, with trees or without, and gives them places within a limit of bytes if it can.
func (s *shapeStore) arrange(withTrees bool, limit int) {
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	var fresh []*traceMesh
	for _, m := range s.inUse {
		if m.used == nil {
			fresh = append(fresh, m)
			group.Go(func() error { m.build(withTrees); return nil })
		}
	}
	_ = group.Wait() // nothing fails
	s.append(fresh)

	var needed meshExtent
	for _, m := range s.inUse {
		needed = needed.add(m.extent())
	}
	if needed == s.end || s.end.triangles <= 2*needed.triangles+idleTriangles && s.end.largest() <= limit/2 {
		return
	}
	for key, m := range s.shapes {
		if !m.inUse {
			s.drop(key)
		}
	}
	s.end = meshExtent{}
	s.append(s.inUse)
}

func (s *shapeStore) append(shapes []*traceMesh) {
	for _, m := range shapes {
		m.uploaded, m.start = m.uploaded && m.start == s.end, s.end
		s.end = s.end.add(m.extent())
	}
}

// lose notes that the buffers have been replaced.
func (s *shapeStore) lose() {
	for _, m := range s.shapes {
		m.uploaded = false
	}
}

func (s *shapeStore) close() {
	for _, m := range s.shapes {
		m.structure.close()
	}
}
