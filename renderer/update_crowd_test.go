package renderer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// crowd is a grid of nodes that share a textured mesh.
func crowd(t testing.TB, count int) *scene.Scene {
	image := paint(t, texture.RGBA8, 4, 4, func(x, _ int) geom.Vec4 { return gray(float32(x) / 3) })
	s, mesh := sceneOf(t, 1), wall(materialWith(func(m *scene.Material) { m.BaseColorMap.Image = image })).Mesh
	side := int(math.Sqrt(float64(count)))
	for i := range count {
		s.Nodes = append(s.Nodes, &scene.Node{Mesh: mesh, Translation: geom.Vec3{float32(i % side), float32(i / side), 0}, Scale: geom.Vec3{0.4, 0.4, 0.4}})
	}
	return s
}

// A large scene is not sorted again after each change, which is a path of its own.
func TestChangesToACrowdMakeNothingOnTheDevice(t *testing.T) {
	device, random := gputest.Fresh(t), rand.New(rand.NewPCG(5, 5))
	s, options := crowd(t, 6400), exact(160)
	options.View = ViewBaseColor
	r := newRenderer(t, device, s, options)
	for range 3 {
		mustRender(t, r, Frame{})
	}
	for round := range 6 {
		before := device.Stats()
		var changed []*scene.Node
		for range 40 {
			node := s.Nodes[random.IntN(len(s.Nodes))]
			node.Hidden, node.Translation[0], changed = random.IntN(3) == 0, node.Translation[0]+1, append(changed, node)
			gone := random.IntN(len(s.Nodes))
			s.Nodes[gone] = &scene.Node{Mesh: node.Mesh, Translation: s.Nodes[gone].Translation, Scale: geom.Vec3{-0.2, 0.2, 0.2}}
		}
		for i, node := range changed {
			node.Translation[2] = 0.01 * float32(1+i+40*round) // no two in one plane
		}
		if err := r.UpdateNodes(changed...); err != nil {
			t.Fatal(err)
		}
		if after := device.Stats(); after != before {
			t.Errorf("the update took the device from %+v to %+v", before, after)
		}
		wantFresh(t, r, Frame{}, fmt.Sprint("round ", round))
	}
}

// BenchmarkUpdate times the renderer's side of a change to 100,000 nodes, with a frame's culling and upload between any two.
func BenchmarkUpdate(b *testing.B) {
	s, random := crowd(b, 100_000), rand.New(rand.NewPCG(1, 1))
	device := gputest.Device(b)
	r := newRenderer(b, device, s, exact(8))
	tenth := make([]*scene.Node, len(s.Nodes)/10)
	choose := func() {
		for i := range tenth {
			tenth[i] = s.Nodes[10*i+random.IntN(10)]
		}
	}
	choose()
	move := func() {
		for _, node := range tenth {
			node.Translation[2], node.Rotation = random.Float32(), geom.Quat{0, random.Float32(), 0, 1}
		}
	}
	for _, c := range []struct {
		name   string
		change func()
		update func() error
	}{
		{"move a tenth", move, func() error { return r.UpdateNodes(tenth...) }},
		{"move another tenth each time", func() { choose(); move() }, func() error { return r.UpdateNodes(tenth...) }},
		{"move one", func() { tenth[5000].Translation[2] = random.Float32() / 2 }, func() error { return r.UpdateNodes(tenth[5000]) }},
		{"add one", func() { s.Nodes = append(s.Nodes, new(*tenth[0])) }, func() error { return r.UpdateNodes() }},
		{"move a tenth and look over all", move, r.Update},
		{"load all again", move, r.reload},
	} {
		b.Run(c.name, func(b *testing.B) {
			var times []time.Duration
			for b.Loop() {
				gputest.Run(b, device, func(cmd *vk.Commands) {
					r.main.DrawList.Fill(cmd, geom.Orthographic(1e4, 1e4, -1, 1), r.model.Placements)
				})
				c.change()
				start := time.Now()
				if err := c.update(); err != nil {
					b.Fatal(err)
				}
				times = append(times, time.Since(start))
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2].Seconds()*1e3, "median-ms")
		})
	}
}
