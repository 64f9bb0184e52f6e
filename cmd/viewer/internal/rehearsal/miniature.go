package rehearsal

import (
	"math/bits"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/gpu/envmap"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

const (
	pictureSide = 256 // a smaller picture has its sky's shadows at a multiple of its size
	textureSide = 4
	mostSamples = 64
)

// smallSide shrinks a side to at most a power of two. The driver compiles other code for sides that are powers of two.
func smallSide(side, most int) int {
	switch {
	case side > 0 && side <= most:
		return side
	case bits.OnesCount(uint(side)) == 1:
		return most
	}
	return most * 3 / 4
}

// kind is what decides the shaders of a primitive.
type kind struct {
	material               *scene.Material
	topology               scene.Topology
	normals, tangents, uvs bool
}

// miniature returns a scene that needs the same shaders for its meshes and almost no other work, and the texels that s has to mip.
// Its materials come in the opposite order, so that the two devices share them out and meet in the middle.
func miniature(s *scene.Scene) (small *scene.Scene, texels int) {
	posed, mesh, seen, images := pose.At(s.Nodes, nil, 0), new(scene.Mesh), map[kind]bool{}, map[*scene.Image]*scene.Image{}
	for _, placed := range posed.Meshes {
		for _, p := range placed.Node.Mesh.Primitives {
			k := kind{p.Material, p.Topology, len(p.Normals) > 0, len(p.Tangents) > 0, len(p.UVs[0]) > 0}
			// A scan is shaded by its facets, which takes more of them than a miniature has.
			isScan := meshops.IsFaceted(p) && max(len(p.Indices), len(p.Positions))/3 >= meshops.ManyFacets
			if placed.Hidden || seen[k] || isScan || len(mesh.Primitives) == mostSamples {
				continue
			}
			seen[k] = true
			if material, ok := smallMaterial(p.Material, images); ok {
				mesh.Primitives = append(mesh.Primitives, k.sample(material))
			}
		}
	}
	for source := range images {
		if t := source.Texture; len(t.Levels) == 1 && !t.Format.IsCompressed() {
			texels += t.Width * t.Height
		}
	}
	slices.Reverse(mesh.Primitives)
	small = &scene.Scene{Nodes: []*scene.Node{{Mesh: mesh}}, Fog: s.Fog}
	small.Environment, _ = envmap.White() // it is made of constants
	small.Environment.Blur = s.Environment.Blur
	for _, placed := range posed.Lights {
		small.Nodes = append(small.Nodes, &scene.Node{Light: new(*placed.Light)})
	}
	return small, texels
}

// sample returns a primitive of the kind that covers few pixels. It slopes, since a level one would be a floor and cast no sky shadow.
func (k kind) sample(material *scene.Material) *scene.Primitive {
	p := &scene.Primitive{Topology: k.topology, Material: material, Positions: []geom.Vec3{{}, {0.01, 0, 0}, {0, 0.01, -1}}}
	if k.topology == scene.Lines {
		p.Indices = []uint32{0, 2}
	}
	if k.normals {
		p.Normals = slices.Repeat([]geom.Vec3{{0, 1, 0}}, 3)
	}
	if k.tangents {
		p.Tangents = slices.Repeat([]geom.Vec4{{1, 0, 0, 1}}, 3)
	}
	if k.uvs {
		p.UVs[0] = []geom.Vec2{{}, {1, 0}, {0, 1}}
	}
	return p
}

// smallMaterial returns a material with small images, unless it is tessellated or has an image that is not plain texels.
func smallMaterial(m *scene.Material, images map[*scene.Image]*scene.Image) (_ *scene.Material, ok bool) {
	if m == nil {
		return nil, true
	}
	if m.HeightMap.Image != nil || m.Rounding > 0 {
		return nil, false
	}
	small := *m
	small.Layers = slices.Clone(m.Layers)
	for _, used := range small.Maps() {
		source := used.Image
		if source.Texture == nil {
			return nil, false
		}
		if images[source] == nil {
			// A roughness map that is scaled is read in another way if it came with levels.
			scaled := source == m.RoughnessMap.Image && (m.Roughness != 1 || m.NormalScale != 1)
			images[source] = &scene.Image{Name: source.Name, Texture: smallTexture(source.Texture, !scaled), Tagged: source.Tagged}
		}
		used.Image = images[source]
	}
	return &small, true
}

// smallTexture returns some of a texture's first texels. If it may gain levels it gets them all, which leaves the mip kernels to the first device.
func smallTexture(t *texture.Texture, mayGainLevels bool) *texture.Texture {
	small := *t
	small.Width, small.Height = smallSide(t.Width, textureSide), smallSide(t.Height, textureSide)
	small.Depth = min(t.Depth, textureSide)
	small.Levels = make([][]byte, small.FullChain())
	if len(t.Levels) == 1 && (!mayGainLevels || t.Format.IsCompressed()) {
		small.Levels = small.Levels[:1]
	}
	for i := range small.Levels {
		small.Levels[i] = make([]byte, small.Level(i).Bytes(t.Format))
		copy(small.Levels[i], t.Levels[0])
	}
	return &small
}
