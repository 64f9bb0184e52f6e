package tess

import (
	"math"
	"slices"
	"unsafe"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/weld"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// relief is all that decides how a part's points move. Parts with the same one stay joined as they do.
type relief struct {
	heights      scene.Map // with no image if the part is only rounded
	displacement float32
	rounding     float32
	projection   scene.Projection
}

// weldedMesh is the parts of a mesh of which some are tessellated.
type weldedMesh struct {
	*weld.Mesh
	parts    []*mesh.Part
	patches  []*patches // of each part; nil for one that is not tessellated with this mesh
	restSize float32    // the length of the diagonal of its box

	stale  bool // the GPU lacks the patches
	sentIn *vk.Commands
	reshaper
}

// patches is a part's triangles as displace.glsl reads them.
type patches struct {
	relief
	mesh   *weldedMesh
	piece  *weld.Piece
	swing  float32 // the farthest that a height is from mid-grey
	buffer *vk.Buffer
}

// patchVertex is what cornerAt reads in displace.glsl.
type patchVertex struct {
	Position           geom.Vec3
	Longest            float32
	Direction          geom.Vec3
	Density            float32
	Normal             geom.Vec3
	Pinned             float32
	Tangent, UV, Color geom.Vec4
	Sides              weld.Sides
}

// patchEdge is one of the three that displace reads in displace.glsl.
type patchEdge struct {
	Start, End weld.Sides
	Bulge      geom.Vec3
	Pinned     uint32 // in the first, a bit for each of the three
}

// The patch buffer is addressed in rows of four words.
const (
	patchRowBytes   = 16
	patchVertexRows = int(unsafe.Sizeof(patchVertex{})) / patchRowBytes
	patchEdgesRows  = 3 * int(unsafe.Sizeof(patchEdge{})) / patchRowBytes
)

// reliefOf returns how a part's material moves its points, which is zero if it does not.
func (t *Tessellator) reliefOf(p *mesh.Part) (how relief) {
	s := &p.Material.Source
	if p.Triangles() == 0 {
		return how
	}
	how.rounding = max(0, min(s.Rounding, 1))
	switch image := s.HeightMap.Image; {
	case image == nil || s.Bump || s.Displacement == 0:
	case image.View != nil:
		t.ctx.Warnf("a camera's picture cannot displace mesh %q, so it only shades it", p.Name)
	case len(heightUVs(p)) == 0 && (s.Projection == scene.ProjectionNone || s.HeightMap.UVSet != 0):
		t.ctx.Warnf("mesh %q has no UVs, so it is drawn undisplaced: give it some, or give its material a projection", p.Name)
	default:
		how.heights, how.displacement, how.projection = s.HeightMap, s.Displacement, s.Projection
	}
	return how
}

func heightUVs(p *mesh.Part) []geom.Vec2 {
	if uvs := p.Rest.UVs[p.Material.Source.HeightMap.UVSet]; len(uvs) > 0 {
		return uvs
	}
	return p.Rest.UVs[0]
}

// Add gives patches to the parts that need them. Each list is the parts of one mesh.
func (t *Tessellator) Add(meshes [][]*mesh.Part) {
	swings := map[scene.Map]float32{}
	for _, parts := range meshes {
		if slices.ContainsFunc(parts, func(p *mesh.Part) bool { return p.Slack == nil && t.reliefOf(p) != relief{} }) {
			joined := t.weldMesh(slices.DeleteFunc(slices.Clone(parts), func(p *mesh.Part) bool { return p.Triangles() == 0 }), swings)
			joined.follow()
			t.welded = append(t.welded, joined)
		}
	}
}

// Follow keeps up with the parts' poses.
func (t *Tessellator) Follow() {
	for _, joined := range t.welded {
		joined.follow()
	}
}

// Reread measures the height maps among some images again, and reports whether there were any.
func (t *Tessellator) Reread(images []*scene.Image) (found bool) {
	if len(images) == 0 {
		return false
	}
	for _, own := range t.patches {
		if slices.Contains(images, own.heights.Image) {
			own.swing, t.recorded, found = heightSwing(own.heights), nil, true
			own.mesh.follow()
		}
	}
	return found
}

// Sweep lets go of the parts that are closed.
func (t *Tessellator) Sweep() {
	t.welded = slices.DeleteFunc(t.welded, func(m *weldedMesh) bool {
		used := false
		for i, p := range m.parts {
			if own := m.patches[i]; own != nil && p.Closed {
				own.buffer.Close()
				delete(t.patches, p)
				m.patches[i], t.recorded, t.cache.jobs = nil, nil, nil
			}
			used = used || m.patches[i] != nil
		}
		if !used {
			m.vertices.Close()
			m.recipe.Close()
		}
		return !used
	})
}

// follow keeps up with the parts' poses. It welds again only if a mirrored joint has reversed triangles.
func (m *weldedMesh) follow() {
	if !slices.EqualFunc(m.Pieces, m.parts, func(piece weld.Piece, p *mesh.Part) bool { return piece.Primitive == p.Wound }) {
		for i, old := range m.Pieces { // in place, since the patches point at them
			m.Pieces[i] = weld.Piece{Primitive: m.parts[i].Wound, Group: old.Group, UVs: old.UVs, Rounding: old.Rounding}
		}
		m.Mesh, m.stale = weld.New(m.Pieces), true
	}
	for i, own := range m.patches {
		if own != nil {
			*m.parts[i].Slack = m.slack(own)
		}
	}
}

// Flush brings the patches up to date with the parts' vertices, after [mesh.Model.Flush].
func (t *Tessellator) Flush(cmd *vk.Commands) {
	for _, m := range t.welded {
		m.flush(cmd, t.ctx)
	}
}

func (m *weldedMesh) flush(cmd *vk.Commands, ctx *gpu.Context) {
	if m.stale || m.sentIn.Err() != nil {
		m.stale, m.sentIn, m.fitted, m.stages = false, cmd, 0, nil
		for i, own := range m.patches {
			if own != nil {
				own.upload(cmd, m.parts[i].Name)
			}
		}
	}
	m.reshape(cmd, ctx)
}

func (t *Tessellator) weldMesh(parts []*mesh.Part, swings map[scene.Map]float32) *weldedMesh {
	reliefs := []relief{{}}
	pieces := make([]weld.Piece, len(parts))
	for i, p := range parts {
		how := t.reliefOf(p)
		if !slices.Contains(reliefs, how) {
			reliefs = append(reliefs, how)
		}
		pieces[i] = weld.Piece{Primitive: p.Wound, Group: slices.Index(reliefs, how), UVs: heightUVs(p), Rounding: how.rounding}
	}
	joined := &weldedMesh{Mesh: weld.New(pieces), parts: parts, patches: make([]*patches, len(parts)), stale: true}
	rest := geom.EmptyBox()
	for _, p := range parts {
		rest = rest.Union(geom.BoxAround(p.Rest.Positions...))
	}
	joined.restSize = rest.Size().Length()
	for i, p := range parts {
		piece := &joined.Pieces[i]
		if piece.Group == 0 || p.Slack != nil {
			continue
		}
		size := max(patchBytes(piece), reshapeBytes(parts))
		if limit := t.ctx.Device.Info().MaxStorageBuffer; size > limit {
			t.ctx.Warnf("mesh %q is drawn undisplaced: its %d triangles take %d MiB, over this device's limit of %d; split it into several primitives",
				p.Name, p.Triangles(), size>>20, limit>>20)
			continue
		}
		how := reliefs[piece.Group]
		if _, known := swings[how.heights]; !known {
			swings[how.heights] = heightSwing(how.heights)
		}
		t.patches[p], p.Slack = &patches{relief: how, mesh: joined, piece: piece, swing: swings[how.heights]}, new(mesh.Slack)
		joined.patches[i] = t.patches[p]
	}
	return joined
}

// heightSwing returns how far from mid-grey a map goes. Only floats can pass black and white.
func heightSwing(heights scene.Map) float32 {
	swing := float32(0.5)
	texels := material.FlatTexels(heights.Image)
	if texels == nil || !texels.Format.IsFloat() {
		return swing
	}
	for y := range texels.Height {
		for x := range texels.Width {
			if away := gpu.Abs(texels.At(0, 0, x, y)[heights.Channel] - 0.5); away > swing && away < math.MaxFloat32 {
				swing = away
			}
		}
	}
	return swing
}

func patchBytes(piece *weld.Piece) int {
	rows := len(piece.Triangles) + patchVertexRows*len(piece.Vertices)
	for _, t := range piece.Triangles {
		if t.Edges != nil {
			rows += patchEdgesRows
		}
	}
	return rows * patchRowBytes
}

// firstRows returns where the vertices and the edges begin in the buffer.
func (p *patches) firstRows() (vertices, edges int) {
	return len(p.piece.Triangles), len(p.piece.Triangles) + patchVertexRows*len(p.piece.Vertices)
}

// upload writes the patches at rest: a row for each, then the vertices, then the edges that are not plain.
func (p *patches) upload(cmd *vk.Commands, label string) {
	if cmd.Fail(gpu.Reserve(cmd.Device(), &p.buffer, "patches of "+label, patchBytes(p.piece))); cmd.Err() != nil {
		return
	}
	headers, vertices := make([][4]uint32, len(p.piece.Triangles)), make([]patchVertex, len(p.piece.Vertices))
	var edges []patchEdge
	firstVertex, firstEdge := p.firstRows()
	for i, t := range p.piece.Triangles {
		for k, corner := range t.Corners {
			headers[i][k] = uint32(firstVertex) + uint32(patchVertexRows)*corner
		}
		if t.Edges != nil {
			headers[i][3] = uint32(firstEdge + len(edges)/3*patchEdgesRows)
			for k, e := range t.Edges {
				edges = append(edges, patchEdge{Start: e.Start, End: e.End, Bulge: e.Bulge})
				edges[len(edges)-1-k].Pinned |= gpu.BoolBit(e.Pinned) << k
			}
		}
	}
	for i, v := range p.piece.Vertices {
		own := mesh.PackVertex(p.piece.Primitive, int(v.Source))
		vertices[i] = patchVertex{v.Position, v.Longest, v.Direction, v.Density, own.Normal, float32(gpu.BoolBit(v.Pinned)), own.Tangent, own.UV, own.Color, v.UVs}
	}
	cmd.Write(p.buffer.All(), vk.Bytes(headers))
	cmd.Write(p.buffer.From(firstVertex*patchRowBytes), vk.Bytes(vertices))
	cmd.Write(p.buffer.From(firstEdge*patchRowBytes), vk.Bytes(edges))
}
