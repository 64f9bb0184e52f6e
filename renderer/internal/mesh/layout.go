package mesh

import (
	"reflect"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Layout is how a part's vertices lie on the GPU. A scan keeps only what it has, in as little as a sixth of the room. All else has a [Vertex].
type Layout struct {
	Shader  string // the variant of surface.vert that shades with it
	Buffers []pipeline.VertexBuffer
	upload  func(*gpu.Uploader, *Part)
}

type bareVertex struct{ Position geom.Vec3 }

type coloredVertex struct {
	Position geom.Vec3
	Color    geom.Vec4
}

type mappedVertex struct {
	Position geom.Vec3
	UV       geom.Vec4
}

var (
	fullLayout    = layoutOf("surface.shaded.vert", PackVertex)
	bareLayout    = layoutOf("surface.bare.vert", func(p *scene.Primitive, i int) bareVertex { return bareVertex{p.Positions[i]} })
	coloredLayout = layoutOf("surface.colored.vert", func(p *scene.Primitive, i int) coloredVertex { return coloredVertex{p.Positions[i], p.Colors[i]} })
	mappedLayout  = layoutOf("surface.mapped.vert", func(p *scene.Primitive, i int) mappedVertex { return mappedVertex{p.Positions[i], PackVertex(p, i).UV} })
)

func layoutOf[V any](shader string, pack func(*scene.Primitive, int) V) *Layout {
	const batch = 4096 // vertices packed at a time, so that a large mesh needs no second copy in memory
	vertex := reflect.TypeFor[V]()
	return &Layout{shader, []pipeline.VertexBuffer{{Of: vertex}, {Of: reflect.TypeFor[Instance](), PerInstance: true}}, func(up *gpu.Uploader, p *Part) {
		count := len(p.Rest.Positions)
		packed := make([]V, min(batch, count))
		for first := 0; first < count; first += batch {
			packed = packed[:min(batch, count-first)]
			for i := range packed {
				packed[i] = pack(p.Rest, first+i)
			}
			bytes := vk.Bytes(packed)
			up.Commands(len(bytes)).Write(p.buffer.From(first*int(vertex.Size())), bytes)
		}
	}}
}

// Words returns the constants with which raster/dense.glsl finds the part's attributes.
func (p *Part) Words() pipeline.Constants {
	vertex := p.Layout.Buffers[0].Of
	word := func(name string, wanted bool) int {
		if field, has := vertex.FieldByName(name); has && wanted {
			return int(field.Offset) / 4
		}
		return 0
	}
	return pipeline.Constants{
		"vertexWords": int(vertex.Size()) / 4, "normalWord": word("Normal", !p.Faceted()), "uvWord": word("UV", true), "colorWord": word("Color", true),
	}
}

// leanestLayout relies on a faceted part being neither deformed nor tessellated.
func (p *Part) leanestLayout() *Layout {
	switch mapped, colored := len(p.Rest.UVs[0])+len(p.Rest.UVs[1]) > 0, len(p.Rest.Colors) > 0; {
	case !p.Faceted() || mapped && colored:
		return fullLayout
	case mapped:
		return mappedLayout
	case colored:
		return coloredLayout
	}
	return bareLayout
}
