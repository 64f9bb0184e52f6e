package renderer

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func tessellationPaths(device *vk.Device) []Tessellation {
	if device.Info().Tessellation {
		return []Tessellation{TessellationCompute, TessellationHardware}
	}
	return []Tessellation{TessellationCompute}
}

// coverageOptions make alpha 1 where there is a surface and 0 elsewhere.
func coverageOptions(side int, path Tessellation) Options {
	options := exact(side)
	options.Tessellation, options.View, options.Background = path, ViewNormal, &geom.Vec4{}
	return options
}

func isCovered(picture *texture.Texture, x, y int) bool { return picture.At(0, 0, x, y)[3] > 0.5 }

// heightImage paints a 16-bit height from a function of the UVs.
func heightImage(t testing.TB, side int, height func(u, v float64) float64) *scene.Image {
	return paint(t, texture.R16, side, side, func(x, y int) geom.Vec4 {
		return gray(float32(height((float64(x)+0.5)/float64(side), (float64(y)+0.5)/float64(side))))
	})
}

func displacedBy(heights *scene.Image, displacement float32) *scene.Material {
	return materialWith(func(m *scene.Material) {
		m.HeightMap = scene.Map{Image: heights, Sampler: scene.Sampler{Wrap: [2]texture.Wrap{texture.WrapClamp, texture.WrapClamp}}}
		m.Displacement = displacement
	})
}

// noiseRelief does not tile, so the two sides of every seam disagree.
func noiseRelief(t testing.TB, displacement float32) *scene.Material {
	random := rand.New(rand.NewPCG(8, 8))
	return displacedBy(heightImage(t, 16, func(_, _ float64) float64 { return random.Float64() }), displacement)
}

// cutVertex is CachedVertex in tess_vertex.glsl.
type cutVertex struct {
	Position geom.Vec3
	_        uint32
	Local    geom.Vec3
	_, Job   uint16
	_        [8]uint32
}

type cutMesh struct {
	Vertices []cutVertex
	Indices  []uint32
}

// readCut returns the triangles of each placement that is tessellated.
func readCut(t testing.TB, r *Renderer, frame Frame) map[*mesh.Placement]*cutMesh {
	var cut tess.Cut
	defer cut.Close()
	read := func(name string, into []byte) {
		gputest.Run(t, r.ctx.Device, func(cmd *vk.Commands) { cmd.Read(into, cut.Args()[name].(*vk.Buffer).All()) })
	}
	gputest.Run(t, r.ctx.Device, func(cmd *vk.Commands) {
		r.pose(cmd, frame)
		cut.Choose(r.tessellator, &r.main, r.model.Placements)
		cut.Record(cmd, r.tessellator, tess.Size{Triangles: math.MaxInt32, Vertices: math.MaxInt32})
	})
	made := make([]uint32, 2)
	read("made", vk.Bytes(made))
	indices, vertices := make([]uint32, 3*made[0]), make([]cutVertex, made[1])
	read("cutIndices", vk.Bytes(indices))
	read("cutVertices", vk.Bytes(vertices))
	meshes, firsts := map[*mesh.Placement]*cutMesh{}, make([]uint32, len(cut.Placements))
	for i, v := range vertices {
		p := cut.Placements[v.Job]
		if meshes[p] == nil {
			meshes[p], firsts[v.Job] = new(cutMesh), uint32(i)
		}
		meshes[p].Vertices = append(meshes[p].Vertices, v)
	}
	for _, index := range indices {
		job := vertices[index].Job
		meshes[cut.Placements[job]].Indices = append(meshes[cut.Placements[job]].Indices, index-firsts[job])
	}
	return meshes
}

// displacedMeshes returns the triangles that a camera would get, in the order of the scene's nodes.
func displacedMeshes(t testing.TB, r *Renderer, frame Frame) [][]*cutMesh {
	t.Helper()
	found := readCut(t, r, frame)
	numbers := meshNumbers(r)
	meshes := make([][]*cutMesh, len(numbers))
	for i := range r.model.Placements {
		p := &r.model.Placements[i]
		cut := found[p]
		if cut == nil {
			cut = &cutMesh{Indices: p.Part.Rest.Indices}
			for _, position := range p.Part.Posed().Positions {
				cut.Vertices = append(cut.Vertices, cutVertex{Position: p.World.Point(position)})
			}
		}
		number := numbers[copyOf(p)]
		meshes[number] = append(meshes[number], cut)
	}
	return meshes
}

// openEdges counts the edges that no other triangle runs back along, comparing positions exactly.
func openEdges(meshes []*cutMesh) (open int) {
	balance := map[[2]geom.Vec3]int{}
	for _, cut := range meshes {
		for i, index := range cut.Indices {
			from, to := cut.Vertices[index].Position, cut.Vertices[cut.Indices[i-i%3+(i+1)%3]].Position
			balance[[2]geom.Vec3{from, to}]++
			balance[[2]geom.Vec3{to, from}]--
		}
	}
	for _, excess := range balance {
		open += max(excess, 0)
	}
	return open
}

// splitPrimitive gives the first triangles of a node's primitive one material and the rest another.
func splitPrimitive(node *scene.Node, triangles int, other *scene.Material) *scene.Node {
	first, second := *node.Mesh.Primitives[0], *node.Mesh.Primitives[0]
	first.Indices, second.Indices, second.Material = first.Indices[:3*triangles], second.Indices[3*triangles:], other
	node.Mesh.Primitives = []*scene.Primitive{&first, &second}
	return node
}

type meshCopy struct {
	node     *scene.Node
	instance int
}

func copyOf(p *mesh.Placement) (c meshCopy) {
	c.node, c.instance = p.Node()
	return c
}

// meshNumbers counts the copies of meshes in the order of the scene's nodes.
func meshNumbers(r *Renderer) map[meshCopy]int {
	numbers := map[meshCopy]int{}
	for place := range r.model.Pose.All() {
		for i := range place.Copies() {
			numbers[meshCopy{place.Node, i}] = len(numbers)
		}
	}
	return numbers
}
