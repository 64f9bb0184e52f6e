package mesh

import (
	"cmp"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/content/udim"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
)

// stock is the meshes that a model has on the GPU. Each thing in it lasts as long as something uses it.
type stock struct {
	ctx        *gpu.Context
	set        *material.Set
	meshes     map[*scene.Mesh]*meshSource
	primitives map[*scene.Primitive]*primitiveSource
	materials  map[*scene.Material]*materialSource
	deforming  []*Part
	partsMade  int
}

func newStock(ctx *gpu.Context, set *material.Set) stock {
	return stock{
		ctx: ctx, set: set, meshes: map[*scene.Mesh]*meshSource{},
		primitives: map[*scene.Primitive]*primitiveSource{}, materials: map[*scene.Material]*materialSource{},
	}
}

// meshSource is a scene's mesh as it was loaded.
type meshSource struct {
	mesh       *scene.Mesh
	primitives []*primitiveSource
	loaded     map[meshKey]*loadedMesh
	box        *geom.Box // made when it is first needed
}

// meshKey is zero unless the mesh is skinned or morphed, and so has parts for each of its nodes.
type meshKey struct {
	node    *scene.Node
	skinned bool
}

type loadedMesh struct {
	*meshSource
	key              meshKey
	parts, deforming []*Part
	users            []*place
}

// primitiveSource is a scene's primitive as it was loaded.
type primitiveSource struct {
	primitive *scene.Primitive
	seen      scene.Primitive
	pieces    []*scene.Primitive // ready to draw: one, one for each UDIM tile, or none if it is empty
	rigid     []*Part            // of each piece, once a mesh has needed it
	meshes    []*meshSource
}

// admit makes ready those of the places' meshes that are new to the stock.
func (s *stock) admit(places []*place, check bool) error {
	var unchecked scene.Scene
	for _, p := range places {
		if s.meshes[p.Mesh] == nil {
			s.meshes[p.Mesh] = &meshSource{mesh: p.Mesh, loaded: map[meshKey]*loadedMesh{}}
			unchecked.Nodes = append(unchecked.Nodes, &scene.Node{Name: p.Node.Name, Mesh: p.Mesh})
		}
	}
	if check && len(unchecked.Nodes) > 0 {
		if err := unchecked.Validate(); err != nil {
			return err
		}
	}
	var fresh []*primitiveSource
	for _, node := range unchecked.Nodes {
		mesh := s.meshes[node.Mesh]
		for _, primitive := range node.Mesh.Primitives {
			source := s.primitives[primitive]
			if source == nil {
				source = &primitiveSource{primitive: primitive, seen: *primitive}
				s.primitives[primitive], fresh = source, append(fresh, source)
				s.watch(source)
			}
			mesh.primitives, source.meshes = append(mesh.primitives, source), append(source.meshes, mesh)
		}
	}
	prepare(fresh)
	return nil
}

// prepare completes primitives, in parallel.
func prepare(sources []*primitiveSource) {
	facets := 0
	for _, source := range sources {
		if p := source.primitive; meshops.IsFaceted(p) {
			facets += cmp.Or(len(p.Indices), len(p.Positions)) / 3
		}
	}
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	for _, source := range sources {
		complete := meshops.Prepare
		if facets >= meshops.ManyFacets && meshops.IsFaceted(source.primitive) {
			complete = meshops.PrepareFaceted
		}
		group.Go(func() error {
			if whole := complete(source.primitive); len(whole.Indices) > 0 {
				source.pieces = []*scene.Primitive{whole}
			}
			return nil
		})
	}
	_ = group.Wait() // nothing fails
	var tiles udim.Splitter
	for _, source := range sources {
		if len(source.pieces) > 0 {
			source.pieces = tiles.Split(source.pieces[0])
		}
		source.rigid = make([]*Part, len(source.pieces))
	}
}

func deforms(p *scene.Primitive, skinned bool) bool {
	return skinned && len(p.Joints) > 0 || len(p.Targets) > 0
}

// attach gives a place its mesh, which has been admitted, and reports whether that had to be uploaded.
func (m *Model) attach(up *gpu.Uploader, p *place) (uploaded bool, err error) {
	source, key := m.meshes[p.Mesh], meshKey{p.Node, p.Joints() > 0}
	if !slices.ContainsFunc(source.primitives, func(s *primitiveSource) bool { return deforms(&s.seen, key.skinned) }) {
		key = meshKey{}
	}
	mesh := source.loaded[key]
	if uploaded = mesh == nil; uploaded {
		mesh = &loadedMesh{meshSource: source, key: key}
		source.loaded[key] = mesh
		err = m.loadParts(up, mesh)
	}
	p.Own.mesh, p.Own.user, mesh.users = mesh, int32(len(mesh.users)), append(mesh.users, p)
	if err == nil && slices.ContainsFunc(mesh.deforming, func(part *Part) bool { return !part.rig.fits(p.Joints()) }) {
		err = errors.New("a mesh uses a joint that its skin lacks")
	}
	return uploaded, err
}

func (m *Model) loadParts(up *gpu.Uploader, mesh *loadedMesh) error {
	for _, source := range mesh.primitives {
		for i, piece := range source.pieces {
			part, own := source.rigid[i], deforms(piece, mesh.key.skinned)
			if part != nil && !own {
				mesh.parts = append(mesh.parts, part)
				continue
			}
			part = &Part{Order: m.partsMade, Name: mesh.mesh.Name, Source: source.primitive, Rest: piece, Wound: piece}
			m.Parts, mesh.parts = append(m.Parts, part), append(mesh.parts, part)
			m.partsMade++
			if err := m.loadPart(up, part, mesh.meshSource); err != nil {
				return err
			}
			if !own {
				source.rigid[i] = part
				continue
			}
			if err := m.deformer.attach(up, part, mesh.key.skinned && len(piece.Joints) > 0); err != nil {
				return err
			}
			m.deforming, mesh.deforming = append(m.deforming, part), append(mesh.deforming, part)
		}
	}
	return nil
}

func (s *stock) loadPart(up *gpu.Uploader, p *Part, mesh *meshSource) (err error) {
	if p.Material, err = s.set.Get(up, p.Rest.Material); err != nil {
		return err
	}
	if material.UsesBox(&p.Material.Source) {
		if mesh.box == nil {
			mesh.box = new(geom.EmptyBox())
			for _, source := range mesh.primitives {
				bounds, _ := usedBounds(&source.seen)
				*mesh.box = mesh.box.Union(bounds)
			}
		}
		size := mesh.box.Size()
		p.Box = BoxBlock{Corner: mesh.box.Min, LongestSide: cmp.Or(max(size[0], size[1], size[2]), 1), Size: size}
	}
	return p.upload(s.ctx.Device, up)
}

// detach takes a place's mesh from it, and returns that if no other place has it.
func (m *Model) detach(p *place) (idle *loadedMesh) {
	mesh := p.Own.mesh
	if mesh == nil {
		return nil
	}
	m.unlist(p)
	end := len(mesh.users) - 1
	mesh.users[p.Own.user], mesh.users[end].Own.user = mesh.users[end], p.Own.user
	mesh.users[end] = nil
	if mesh.users, p.Own = mesh.users[:end], (holding{}); end > 0 {
		return nil
	}
	return mesh
}

// release closes a mesh that no place has, and what only it used.
func (m *Model) release(mesh *loadedMesh) {
	for _, part := range mesh.deforming {
		m.closePart(part)
	}
	if delete(mesh.loaded, mesh.key); len(mesh.loaded) > 0 {
		return
	}
	delete(m.meshes, mesh.mesh)
	for _, source := range mesh.primitives {
		i := slices.Index(source.meshes, mesh.meshSource)
		if source.meshes = slices.Delete(source.meshes, i, i+1); len(source.meshes) > 0 {
			continue
		}
		delete(m.primitives, source.primitive)
		m.unwatch(source)
		for i, piece := range source.pieces {
			m.closePart(source.rigid[i])
			m.deformer.forget(piece)
		}
	}
}

func (s *stock) closePart(p *Part) {
	if p != nil && !p.Closed {
		p.Closed = true
		p.buffer.Close()
		s.set.Release(p.Material)
	}
}
