package trace

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/gpu/timing"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/vk"
)

// castRay is Ray, and castHit is Hit, in trace_state.glsl.
type castRay struct {
	Origin    geom.Vec3
	Near      float32
	Direction geom.Vec3
	Passed    uint32
}

type castHit struct {
	Placement, Triangle uint32
	Barycentric         geom.Vec2
	Travelled, Coverage float32
	Bin, Place          uint32
}

func placed(primitive *scene.Primitive) *scene.Node {
	return &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{primitive}}}
}

func placedShape(t testing.TB, kind shape.Kind, segments int, surface *scene.Material) *scene.Node {
	primitive, err := shape.New(kind, shape.Options{Segments: segments})
	if err != nil {
		t.Fatal(err)
	}
	primitive.Material = surface
	return placed(primitive)
}

// searcher is a tracer with only what the intersection kernel needs.
type searcher struct {
	*Tracer
	intersect  *vk.Pipeline
	args       vk.Args
	view       *view.View
	placements []mesh.Placement
}

// newSearcher readies some nodes for up to 65,536 rays at a time.
func newSearcher(t testing.TB, device *vk.Device, nodes ...*scene.Node) (s searcher) {
	ctx, up := gpu.NewContext(device), gpu.NewUploader(device)
	t.Cleanup(ctx.Close)
	materials, err := material.NewSet(ctx, up)
	t.Cleanup(materials.Close)
	m, modelErr := mesh.NewModel(ctx, up, materials, tess.New(ctx, materials), nodes, 1)
	t.Cleanup(m.Close)
	if err = gpu.FirstError(err, modelErr, up.Finish()); err != nil {
		t.Fatal(err)
	}
	s.Tracer = New(ctx, materials, nil)
	t.Cleanup(s.Close)
	v := &view.View{Shows: []view.Kind{view.Shaded}, Size: image.Pt(256, 256)}
	gputest.Run(t, device, func(cmd *vk.Commands) {
		cmd.Fail(s.geometry.update(cmd, nil, v, m.Placements))
		cmd.Fail(s.masks.update(cmd, ctx, materials, s.geometry.kinds))
		v.Filters = []scene.Filter{scene.FilterDefault}
		cmd.Fail(s.queues.reserve(cmd, v, 0, &s.geometry))
	})
	s.view, s.placements = v, m.Placements
	s.args = gpu.Merged(v.Args(), s.searchArgs())
	if s.intersect, err = ctx.Library.Compute(pipeline.Compute{Shader: s.geometry.searching("trace_intersect") + ".comp", Constants: s.geometry.constants()}); err != nil {
		t.Fatal(err)
	}
	return s
}

// castRays runs the intersection kernel alone.
func castRays(t testing.TB, r searcher, rays []castRay) (hits []castHit, took time.Duration) {
	t.Helper()
	buffers := r.queues.buffers
	live := []uint32{0, 1, 1, uint32(len(rays))}
	for slot := range rays {
		live = append(live, uint32(slot))
	}
	hits = make([]castHit, len(rays))
	cmd := r.ctx.Device.Begin()
	cmd.Write(buffers["rays"].All(), vk.Bytes(rays))
	cmd.Write(buffers["live"].All(), vk.Bytes(live))
	cmd.Time("rays", func() { cmd.Dispatch(r.intersect, vk.Threads{len(rays)}, r.args, vk.Args{"batch": traceBatch{}}) })
	cmd.Read(vk.Bytes(hits), buffers["hits"].All())
	cmd.Fill(buffers["tally"].All(), 0)
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	for _, timing := range cmd.Timings() {
		took += timing.Duration
	}
	return hits, took
}

func pointInCube(random *rand.Rand, reach float32) geom.Vec3 {
	return geom.Vec3{2*random.Float32() - 1, 2*random.Float32() - 1, 2*random.Float32() - 1}.Scale(reach)
}

func TestTracedHitsEqualBruteForce(t *testing.T) {
	random, bothSides := rand.New(rand.NewPCG(3, 4)), scene.NewMaterial()
	bothSides.DoubleSided = true
	soup := &scene.Primitive{Material: bothSides}
	for i := range 300 {
		a := pointInCube(random, 1)
		b, c := a.Add(pointInCube(random, 0.4)), a.Add(pointInCube(random, 0.4))
		if i%10 == 0 {
			c = b
		}
		soup.Positions = append(soup.Positions, a, b, c)
	}
	copies, balls, sheet := placed(soup), placedShape(t, shape.Sphere, 8, bothSides), placedShape(t, shape.Plane, 2, bothSides)
	for range 6 {
		turn := geom.AxisAngle(pointInCube(random, 1).Normalize(), 6*random.Float32())
		copies.Instances = append(copies.Instances, geom.Compose(pointInCube(random, 2), turn, pointInCube(random, 2)))
		balls.Instances = append(balls.Instances, geom.Compose(pointInCube(random, 2), turn, geom.Vec3{0.5, 0.5, 0.5}))
	}
	sheet.Scale = geom.Vec3{2, 0, 2}
	// A closed mesh, far from the rest, for rays through its very corners and edges.
	closed := placedShape(t, shape.Sphere, 24, bothSides)
	closed.Mesh.Primitives[0].Exact, closed.Translation = scene.ExactNone, geom.Vec3{0, 0, 16}
	r := newSearcher(t, gputest.Device(t), copies, balls, sheet, closed)

	rays := make([]castRay, 1000)
	for i := range rays {
		rays[i] = castRay{Origin: pointInCube(random, 2), Direction: pointInCube(random, 1).Normalize()}
		if i%10 == 0 {
			rays[i].Direction = geom.Vec3{}
			rays[i].Direction[i%3] = -1
		}
	}
	hits, _ := castRays(t, r, rays)
	shapes, met := reference.ShapesOf(copies, balls, sheet, closed), 0
	for i, ray := range rays {
		want, _ := shapes.Meet(reference.Ray{Origin: reference.Widen(ray.Origin), Direction: reference.Widen(ray.Direction)})
		if missed := hits[i].Bin == binMisses; missed != math.IsInf(want, 1) || !missed && math.Abs(float64(hits[i].Travelled)-want) > 1e-4 {
			t.Errorf("ray %+v went %v, want %v", ray, hits[i].Travelled, want)
		} else if !missed {
			met++
		}
	}
	if met < 300 || met > 900 {
		t.Errorf("%d of 1000 rays met something, which tests too little", met)
	}

	rays = rays[:0]
	ball := closed.Mesh.Primitives[0]
	for corners := range slices.Chunk(ball.Indices, 3) {
		for i, along := range []float32{0, 0.5, random.Float32()} {
			target := ball.Positions[corners[i]].Lerp(ball.Positions[corners[(i+1)%3]], along)
			for _, from := range []geom.Vec3{{}, {0.25, -0.125, 0.5}} {
				rays = append(rays, castRay{Origin: from.Add(closed.Translation), Direction: target.Sub(from).Normalize()})
			}
		}
	}
	hits, _ = castRays(t, r, rays)
	for i, hit := range hits {
		if hit.Travelled > 2 {
			t.Errorf("ray %+v slipped out of a closed mesh", rays[i])
		}
	}
}

func TestOnlyANewMeshIsBuilt(t *testing.T) {
	device := gputest.Device(t)
	r := newSearcher(t, device, rippledBall(100), rippledBall(100), rippledBall(3000))
	first, second, large := r.placements[0], r.placements[1], r.placements[2]
	var before []*traceMesh
	// Step shows some meshes, the nth 3n along X and all of them some way up, and wants rays to meet just those.
	step := func(what string, up float32, built int, shown ...mesh.Placement) {
		rays := []castRay{}
		for i := range 4 {
			rays = append(rays, castRay{Origin: geom.Vec3{3 * float32(i), up, 5}, Direction: geom.Vec3{0, 0, -1}})
			if i < len(shown) {
				shown[i].World = geom.Compose(geom.Vec3{3 * float32(i), up, 0}, geom.Quat{}, geom.Vec3{1, 1, 1})
			}
		}
		gputest.Run(t, device, func(cmd *vk.Commands) { cmd.Fail(r.geometry.update(cmd, nil, r.view, shown)) })
		r.args = gpu.Merged(r.args, r.searchArgs())
		hits, _ := castRays(t, r, rays)
		for i, hit := range hits {
			if met := hit.Bin != binMisses && hit.Placement == uint32(i) && gpu.Abs(hit.Travelled-4) < 0.2; met != (i < len(shown)) {
				t.Errorf("%s: ray %d found %+v", what, i, hit)
			}
		}
		for _, m := range r.geometry.store.inUse {
			if !slices.Contains(before, m) {
				built, before = built-1, append(before, m)
			}
		}
		if built != 0 {
			t.Errorf("%s: %d shapes too few were built", what, built)
		}
	}
	r.geometry.close()
	r.geometry = New(r.ctx, r.materials, nil).geometry
	step("at first", 0, 2, first, second)
	step("moved", 7, 0, second, first)
	step("hidden", 0, 0, second)
	step("one added that outgrows the buffers", 7, 1, second, large)
	step("shown again", 0, 0, first, second, large)
	end := r.geometry.store.end
	changed := *large.Part
	defer func(old *mesh.Part) { old.Closed = false }(large.Part) // so that its model closes it
	large.Part.Closed, large.Part = true, &changed
	step("changed", 7, 1, first, second, large)
	if r.geometry.store.end != end || len(r.geometry.store.shapes) != 3 {
		t.Errorf("the changed mesh did not take the old one's place: %d shapes end at %v, not %v", len(r.geometry.store.shapes), r.geometry.store.end, end)
	}
	step("all gone", 0, 0)
}

// rippledBall has about as many triangles as asked.
func rippledBall(triangles int) *scene.Node {
	rows := uint32(math.Round(math.Sqrt(float64(triangles) / 4)))
	ball, columns := &scene.Primitive{}, 2*rows+1
	for i := range (rows + 1) * columns {
		down, around := float32(i/columns)/float32(rows)*math.Pi, float32(i%columns)/float32(rows)*math.Pi
		ring, y := gpu.SinCos(down)
		x, z := gpu.SinCos(around)
		ripple, _ := gpu.SinCos(12 * down)
		normal := geom.Vec3{ring * x, y, ring * z}
		ball.Positions, ball.Normals = append(ball.Positions, normal.Scale(1+0.05*ripple*x)), append(ball.Normals, normal)
		if i/columns < rows && i%columns < 2*rows {
			ball.Indices = append(ball.Indices, i, i+columns, i+1, i+1, i+columns, i+columns+1)
		}
	}
	return placed(ball)
}

// BenchmarkTracedRays times nearest-hit searches in a mesh that every ray meets: from a camera, and from anywhere around it.
func BenchmarkTracedRays(b *testing.B) {
	const side = 256
	random, sets := rand.New(rand.NewPCG(5, 6)), map[string][]castRay{}
	for i := range side * side {
		eye, from := geom.Vec3{0, 0, 3}, pointInCube(random, 1).Normalize().Scale(3)
		target := geom.Vec3{float32(i%side)/side - 0.5, float32(i/side)/side - 0.5, 0}.Scale(1.3)
		sets["camera"] = append(sets["camera"], castRay{Origin: eye, Direction: target.Sub(eye).Normalize()})
		sets["random"] = append(sets["random"], castRay{Origin: from, Direction: pointInCube(random, 0.5).Sub(from).Normalize()})
	}
	device := gputest.Open(b, vk.DeviceOptions{})
	for _, triangles := range []int{10_000, 1_000_000} {
		r := newSearcher(b, device, rippledBall(triangles))
		for _, set := range []string{"camera", "random"} {
			b.Run(fmt.Sprintf("%s/%d", set, triangles), func(b *testing.B) {
				var times timing.Samples
				for b.Loop() {
					_, took := castRays(b, r, sets[set])
					times = append(times, took)
				}
				b.ReportMetric(side*side/times.Median()/1e3, "Mrays/s")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}
