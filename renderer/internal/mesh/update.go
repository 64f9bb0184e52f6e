package mesh

import (
	"errors"
	"maps"
	"slices"

	"github.com/multum/multum/internal/base/snapshot"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
)

// Changes names what a program has changed in a scene. A model passes over what is not its own.
type Changes struct {
	Nodes     []*scene.Node
	AllNodes  bool
	Meshes    []*scene.Mesh
	Materials []*scene.Material
	Images    []*scene.Image
}

// materialSource is a scene's material as it was last seen.
type materialSource struct {
	seen    snapshot.Of[scene.Material]
	shaping shaping
	users   map[*primitiveSource]bool
}

// shaping is what a material does to the geometry that it lies on.
type shaping struct {
	tangentMaps            [4]int // the UV set of each, from 1
	stretched, boxed, bump bool
	heights                scene.Map
	displacement, rounding float32
	projection             scene.Projection
	tiled                  bool // each tile has a copy of the material, so any change counts
}

func shapingOf(m *scene.Material) (s shaping) {
	for i, used := range meshops.TangentMaps(m) {
		if used.Image != nil {
			s.tangentMaps[i] = 1 + used.UVSet
		}
	}
	if m.HeightMap.Image != nil {
		s.heights, s.displacement, s.bump, s.projection = m.HeightMap, m.Displacement, m.Bump, m.Projection
	}
	s.stretched, s.boxed, s.rounding = m.Anisotropy > 0, material.UsesBox(m), m.Rounding
	s.tiled = slices.ContainsFunc(m.Maps(), func(used *scene.Map) bool { return used.Image.UDIM != nil })
	return s
}

func (s *stock) watch(p *primitiveSource) {
	if m := p.seen.Material; m != nil {
		if s.materials[m] == nil {
			s.materials[m] = &materialSource{snapshot.Take(m), shapingOf(m), map[*primitiveSource]bool{}}
		}
		s.materials[m].users[p] = true
	}
}

func (s *stock) unwatch(p *primitiveSource) {
	if m := s.materials[p.seen.Material]; m != nil {
		if delete(m.users, p); len(m.users) == 0 {
			delete(s.materials, p.seen.Material)
		}
	}
}

// Survey adds to c the model's materials and meshes that have changed. Of a mesh's lists it sees only which they are, and how long.
func (m *Model) Survey(c *Changes) {
	for source, known := range m.materials {
		if known.seen.Changed() {
			c.Materials = append(c.Materials, source)
		}
	}
	for source, known := range m.meshes {
		same := func(s *primitiveSource, p *scene.Primitive) bool {
			return s.primitive == p && snapshot.Same(&s.seen, p)
		}
		if !slices.EqualFunc(known.primitives, source.Primitives, same) {
			c.Meshes = append(c.Meshes, source)
		}
	}
}

// Update follows changes, after the set of materials has, and reports whether any was the model's.
// It checks the nodes and meshes that it reads. After an error the model can only be closed.
func (m *Model) Update(up *gpu.Uploader, roots []*scene.Node, c *Changes) (changed bool, err error) {
	if c.AllNodes {
		changed, err = m.Pose.RefreshAll(roots)
	} else {
		changed, err = m.Pose.Refresh(roots, c.Nodes)
	}
	if err != nil {
		return true, err
	}
	stale, restyled := m.staleMeshes(c)
	if m.unload(stale); changed || len(stale) > 0 {
		err = m.follow(up)
	}
	if err == nil && m.shaper.Reread(c.Images) {
		m.Measure(m.Gain)
	}
	if far := m.Bounds.Size().Length(); err == nil && !m.Bounds.Empty() && far*0 != 0 {
		err = errors.New("the scene reaches farther than float32 can hold")
	}
	return changed || restyled || len(stale) > 0, err
}

// staleMeshes returns the meshes that must be loaded again, and whether any material of the model has changed.
func (m *Model) staleMeshes(c *Changes) (stale []*meshSource, restyled bool) {
	listed := map[*meshSource]bool{nil: true}
	add := func(meshes ...*meshSource) {
		for _, mesh := range meshes {
			if !listed[mesh] {
				listed[mesh], stale = true, append(stale, mesh)
			}
		}
	}
	for _, mesh := range c.Meshes {
		add(m.meshes[mesh])
	}
	for _, source := range slices.Concat(c.Materials, m.materialsWith(c.Images)) {
		known := m.materials[source]
		if known == nil {
			continue
		}
		was := known.shaping
		if known.seen, known.shaping, restyled = snapshot.Take(source), shapingOf(source), true; was != known.shaping || was.tiled {
			for user := range known.users {
				add(user.meshes...)
			}
		}
	}
	for i := 0; i < len(stale); i++ { // meshes that share a primitive go together
		for _, source := range stale[i].primitives {
			add(source.meshes...)
		}
	}
	return stale, restyled
}

// materialsWith returns the materials that have any of some images, and no change that the model has not been told of.
func (m *Model) materialsWith(images []*scene.Image) (found []*scene.Material) {
	if len(images) == 0 {
		return nil
	}
	for source, known := range m.materials {
		has := func(used *scene.Map) bool {
			return slices.ContainsFunc(images, func(image *scene.Image) bool {
				return image == used.Image || used.Image.UDIM != nil && slices.Contains(slices.Collect(maps.Values(used.Image.UDIM.Tiles)), image)
			})
		}
		if slices.ContainsFunc(known.seen.Value.Maps(), has) && !known.seen.Changed() {
			found = append(found, source)
		}
	}
	return found
}

// unload closes meshes, and has their places join again.
func (m *Model) unload(stale []*meshSource) {
	for _, source := range stale {
		for _, mesh := range source.loaded {
			for len(mesh.users) > 0 {
				p := mesh.users[len(mesh.users)-1]
				m.detach(p)
				m.Pose.Joined, m.Pose.Moved = append(m.Pose.Joined, p), append(m.Pose.Moved, p)
			}
			m.release(mesh)
		}
	}
	if len(stale) > 0 {
		m.dropClosedParts()
	}
}

// follow takes in the tree's news. Meshes are released last, so that a node that changes parents keeps its own.
func (m *Model) follow(up *gpu.Uploader) error {
	news := &m.Pose.News
	rearranged := news.Rearranged || len(news.Left)+len(news.Joined) > 0
	var idle []*loadedMesh
	for _, p := range news.Left {
		if mesh := m.detach(p); mesh != nil {
			idle = append(idle, mesh)
		}
	}
	if rearranged {
		meshless := func(p *place) bool { return p.Gone() || p.Mesh == nil }
		news.Joined, news.Moved = slices.DeleteFunc(news.Joined, meshless), slices.DeleteFunc(news.Moved, meshless)
	}
	if err := m.join(up, news.Joined); err != nil {
		return err
	}
	if idle = slices.DeleteFunc(idle, func(mesh *loadedMesh) bool { return len(mesh.users) > 0 }); len(idle) > 0 {
		for _, mesh := range idle {
			m.release(mesh)
		}
		m.dropClosedParts()
	}
	m.placeMoved()
	m.sortIfDue(rearranged)
	return nil
}

func (m *Model) join(up *gpu.Uploader, places []*place) error {
	if err := m.admit(places, m.Version > 0); err != nil {
		return err
	}
	var fresh [][]*Part
	for _, p := range places {
		if p.Own.mesh != nil {
			continue
		}
		uploaded, err := m.attach(up, p)
		if err != nil {
			return err
		}
		if uploaded {
			fresh = append(fresh, p.Own.mesh.parts)
		}
	}
	m.shaper.Add(fresh)
	return nil
}

func (m *Model) dropClosedParts() {
	closed := func(p *Part) bool { return p.Closed }
	m.Parts, m.deforming = slices.DeleteFunc(m.Parts, closed), slices.DeleteFunc(m.deforming, closed)
	m.shaper.Sweep()
}
