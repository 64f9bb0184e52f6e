package renderer

import (
	"errors"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/volume"
	"github.com/multum/multum/texture"
)

// cubeGrid has the same values all through a cube of side 1 about the origin. Its rim fades over a voxel,
// so a ray along an axis meets just as much as if it were sharp.
func cubeGrid(values ...float32) *scene.VolumeGrid { return cubeGridOf(16, values...) }

// cubeGridOf has some voxels a side. The cost of lighting goes with their bricks.
func cubeGridOf(voxels int32, values ...float32) *scene.VolumeGrid {
	side := float32(voxels)
	return &scene.VolumeGrid{
		Transform: geom.Compose(geom.Vec3{1, 1, 1}.Scale(0.5/side-0.5), geom.Quat{}, geom.Vec3{1, 1, 1}.Scale(1.0/side)),
		Channels:  len(values), Blocks: []scene.VolumeBlock{{Side: voxels, Values: values}},
	}
}

func fogCube(density, albedo float32) *scene.Volume {
	v := scene.NewVolume(&scene.VolumeGrids{Density: cubeGrid(1)})
	v.Density, v.Color = density, geom.Vec3{albedo, albedo, albedo}
	return v
}

func movedTo(p geom.Vec3) geom.Mat4 { return geom.Compose(p, geom.Quat{}, geom.Vec3{1, 1, 1}) }

// closeUp shows the middle of a fogCube, with pixels smaller than its voxels.
func closeUp() Frame { return Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 4}, OrthoHeight: 0.2}} }

func clearOptions(method Method) Options {
	options := exact(8)
	options.Method, options.Background = method, &geom.Vec4{}
	return options
}

func expOf(x float32) float32 { return float32(math.Exp(float64(x))) }

// wantFog checks the mean of a picture's premultiplied pixels.
func wantFog(t *testing.T, what string, picture *texture.Texture, want geom.Vec4, tolerance float64) {
	t.Helper()
	var mean geom.Vec4
	for i := range picture.Width * picture.Height {
		pixel := picture.At(0, 0, i%picture.Width, i/picture.Width)
		for c, v := range pixel.Vec3().Scale(pixel[3]).Vec4(pixel[3]) {
			mean[c] += v / float32(picture.Width*picture.Height)
		}
	}
	for c := range mean {
		if !(math.Abs(float64(mean[c]-want[c])) <= tolerance) {
			t.Errorf("%s: got %v, want %v within %g", what, mean, want, tolerance)
			return
		}
	}
}

func TestFogOfAFileHasItsOpacity(t *testing.T) {
	s, err := volume.LoadVDB(testenv.Corpus(t, "volumes", "vdb", "fog-zip.vdb"), scene.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s.Environment = uniformSky(t, 0)
	r := newRenderer(t, gputest.Device(t), s, clearOptions(Raster))
	middle := geom.Vec3{1.2, 1.9, 3.05}
	picture := mustRender(t, r, Frame{Camera: &Camera{Eye: middle.Add(geom.Vec3{-2, 3, 4}), Target: middle, FOV: 0.005}})
	wantFog(t, "through the middle", picture, geom.Vec4{3: 1 - expOf(-4.0/3)}, 0.005)
}

func TestFogInEveryRenderer(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	fog := fogCube(1.5, 0)
	sun := &scene.Light{Kind: scene.LightDirectional, Color: geom.Vec3{1, 1, 1}}
	floor := wall(materialWith(func(m *scene.Material) { m.BaseColor, m.Metallic, m.Roughness = gray(0.5), 0, 1 }))
	s := sceneOf(t, 1, floor, &scene.Node{Light: sun, Rotation: geom.AxisAngle(geom.Vec3{0, 1, 0}, math.Pi/4)})
	s.Volumes = []*scene.Volume{fog}
	r := newRenderer(t, gputest.Device(t), s, clearOptions(Raster))
	draw := func() *texture.Texture {
		if err := r.Update(); err != nil {
			t.Fatal(err)
		}
		return mustRender(t, r, closeUp())
	}
	for _, method := range []Method{Raster, Trace, Path} {
		t.Run(method.String(), func(t *testing.T) {
			options := clearOptions(method)
			options.Bounces, options.Samples = 6, 32
			mustConfigure(t, r, options)
			*fog, floor.Translation, sun.Intensity = *fogCube(1.5, 0), geom.Vec3{500}, 0
			s.Environment.Exposure = -60
			wantFog(t, "black fog", draw(), geom.Vec4{3: 1 - expOf(-1.5)}, 0.01)

			// White fog is as bright as a uniform sky round it, however thick it is.
			*fog, s.Environment.Exposure = *fogCube(6, 1), 0
			opacity := 1 - expOf(-6)
			wantFog(t, "a furnace", draw(), geom.Vec4{opacity, opacity, opacity, opacity}, 0.04)
			s.Environment.Exposure = -60

			// Thin fog scatters once: by the phase function, times its optical depth.
			const depth, g = 0.02, 0.4
			*fog, sun.Intensity = *fogCube(depth, 1), 1000
			fog.Color = geom.Vec3{1, 0.5, 0}
			once := float32(1000 * depth * (1 - 1.2*depth) * (1 - g*g) / (4 * math.Pi * math.Pow(1+g*g+g*math.Sqrt2, 1.5)))
			if method != Path { // which would need far more samples to find so little
				got := draw().At(0, 0, 4, 4) // its alpha is raised to hold its light
				if light := got.Vec3().Scale(got[3]); light.Sub(geom.Vec3{once, once / 2, 0}).Length() > 0.05*once {
					t.Errorf("thin fog sends %v, want %v of red and half of that of green", light, once)
				}
			}

			// The light comes to the wall through a cube that the camera does not look through, and then from within one that it does.
			*fog, floor.Translation, sun.Intensity = *fogCube(0, 0), geom.Vec3{}, 5
			lit := draw().At(0, 0, 4, 4)[0]
			fog.Density, fog.Transform = 1, geom.Compose(geom.Vec3{1.5, 0, 1.5}, geom.AxisAngle(geom.Vec3{0, 1, 0}, math.Pi/4), geom.Vec3{1, 1, 1})
			wantFog(t, "a shadow", mustRender(t, r, closeUp()), gray(lit*expOf(-1)), 0.02*float64(lit))
			fog.Transform = geom.Compose(geom.Vec3{}, geom.Quat{}, geom.Vec3{4, 4, 1})
			wantFog(t, "a wall in the fog", mustRender(t, r, closeUp()), gray(lit*expOf(-0.5-math.Sqrt2/2)), 0.02*float64(lit))
		})
	}
}

// Two cubes in one place: one has a colour and no density, and the other only a temperature.
func TestFogTintsGlowsAndOverlaps(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	smoke, fire := scene.NewVolume(&scene.VolumeGrids{Color: cubeGridOf(32, 0.5, 2, 0)}), scene.NewVolume(&scene.VolumeGrids{Temperature: cubeGridOf(32, 2)})
	smoke.Color, fire.Kelvin, fire.Glow = geom.Vec3{}, 2000, 0.1
	s := sceneOf(t, 0)
	s.Volumes = []*scene.Volume{smoke, fire}
	device := gputest.Device(t)
	r := newRenderer(t, device, s, clearOptions(Raster))
	for _, method := range []Method{Raster, Path} {
		mustConfigure(t, r, clearOptions(method))
		// 4000 K is white, and 16 times as bright as 2000 K.
		glow := 1.6 * (1 - expOf(-2)) / 2
		wantFog(t, method.String(), mustRender(t, r, closeUp()), geom.Vec4{glow, glow, glow, 1 - expOf(-2)}, 0.05)
	}
	smoke.Color, smoke.Density, fire.Glow, s.Environment = geom.Vec3{1, 1, 1}, 0.01, 0, uniformSky(t, 1)
	picture := mustRender(t, newRenderer(t, device, s, clearOptions(Raster)), closeUp())
	wantPixel(t, picture, 4, 4, geom.Vec4{0.25, 1, 0, 0.02}, 0.02)
}

func TestFogAmongOtherSurfaces(t *testing.T) {
	pane := wall(materialWith(func(m *scene.Material) {
		m.Unlit, m.BaseColor, m.Alpha = true, geom.Vec4{1, 0, 0, 0.5}, scene.AlphaBlend
	}))
	post := wall(materialWith(func(m *scene.Material) { m.Unlit, m.BaseColor = true, geom.Vec4{0, 0, 1, 1} }))
	post.Translation = geom.Vec3{1.0125, 0, 1} // it covers half of the pixels of column 4
	s := sceneOf(t, 1, pane, post)
	s.Volumes = []*scene.Volume{fogCube(2, 1)}
	options := exact(8)
	options.AA, options.Background = MSAA, &geom.Vec4{3: 1}
	picture := mustRender(t, newRenderer(t, gputest.Device(t), s, options), closeUp())
	half := 1 - expOf(-1)
	white := half + (1-half)*0.5*half
	inFog := geom.Vec3{white + (1-half)*0.5, white, white}
	wantPixel(t, picture, 1, 4, inFog.Vec4(1), 0.02)
	wantPixel(t, picture, 4, 4, inFog.Lerp(geom.Vec3{0, 0, 1}, 0.5).Vec4(1), 0.02)
	wantPixel(t, picture, 6, 4, geom.Vec4{0, 0, 1, 1}, 1e-3)
}

func TestFogAndMeshesBlockTheSkyForEachOther(t *testing.T) {
	lid := wall(materialWith(func(m *scene.Material) { m.BaseColor, m.Metallic, m.Specular = gray(0.01), 0, 0 }))
	fog := fogCube(0.1, 1)
	s := sceneOf(t, 1, lid)
	s.Volumes, lid.Translation, lid.Scale = []*scene.Volume{fog}, geom.Vec3{0, 0, -0.6}, geom.Vec3{20, 20, 1}
	options := clearOptions(Raster)
	options.SkyShadows = true
	r := newRenderer(t, gputest.Device(t), s, options)
	// The wall hides half of the sky from the fog. A third of the directions that stand for it run along the wall.
	if got := mustRender(t, r, closeUp()).At(0, 0, 4, 4)[0] / (1 - expOf(-0.1)); got < 0.5 || got > 0.8 {
		t.Errorf("fog by a wall has %v of the sky's light", got)
	}
	// A square that is as wide as twice its distance hides 0.55 of the light. Coarse levels blur its outline.
	fog.Density, fog.Color, fog.Transform = 0, geom.Vec3{}, geom.Compose(geom.Vec3{0, 0, 5.5}, geom.Quat{}, geom.Vec3{1, 1, 1})
	open := mustRender(t, r, closeUp()).At(0, 0, 4, 4)[0]
	fog.Density, fog.Transform = 50, geom.Compose(geom.Vec3{0, 0, 9.4}, geom.Quat{}, geom.Vec3{10, 10, 10})
	if got := mustRender(t, r, closeUp()).At(0, 0, 4, 4)[0] / open; got < 0.3 || got > 0.55 {
		t.Errorf("a wall before dark fog has %v of the sky's light", got)
	}
}

func TestFogIsFramedAndKeepsItsOpacityAtEveryDistance(t *testing.T) {
	fog := fogCube(1, 0)
	fog.Grids.Density, fog.Transform = cubeGridOf(32, 1), movedTo(geom.Vec3{30, -20, 10})
	s := sceneOf(t, 0)
	s.Volumes = []*scene.Volume{fog}
	r := newRenderer(t, gputest.Device(t), s, clearOptions(Raster))
	picture := mustRender(t, r, Frame{})
	if middle, corner := picture.At(0, 0, 4, 4)[3], picture.At(0, 0, 0, 0)[3]; middle < 0.5 || corner > 0.01 {
		t.Errorf("the opacity is %v in the middle and %v in the corner", middle, corner)
	}
	for _, height := range []float32{0.1, 0.6, 1.2} { // levels 0, 1 and 2
		picture = mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{30, -20, 20}, Target: geom.Vec3{30, -20, 10}, OrthoHeight: height}})
		wantPixel(t, picture, 4, 4, geom.Vec4{3: 1 - expOf(-1)}, 0.005)
	}
}

func TestFogSequencePlaysOneFrameAtATime(t *testing.T) {
	var reads atomic.Int32
	surface := &scene.Node{}
	fog := fogCube(1, 0)
	fog.Surface, fog.Sequence = surface, &scene.VolumeSequence{Frames: 6, FPS: 24, Bounds: fog.Grids.Bounds(), Read: func(frame int) (*scene.VolumeGrids, error) {
		switch reads.Add(1); frame {
		case 4:
			return &scene.VolumeGrids{Surface: wall(materialWith(func(m *scene.Material) { m.Unlit, m.BaseColor = true, gray(0) })).Mesh}, nil
		case 5:
			return nil, errors.New("it is damaged")
		}
		return &scene.VolumeGrids{Density: cubeGrid(float32(frame + 1))}, nil
	}}
	s := sceneOf(t, 0, surface)
	s.Volumes = []*scene.Volume{fog}
	var warnings []string
	options := clearOptions(Raster)
	options.Warn = func(message string) { warnings = append(warnings, message) }
	device := gputest.Fresh(t)
	r := newRenderer(t, device, s, options)
	var open []int
	for i, want := range []float32{1 - expOf(-1), 1 - expOf(-2), 1 - expOf(-3), 1 - expOf(-4), 1, 0, 1 - expOf(-1)} {
		frame := closeUp()
		frame.Time = float64(i) / 24
		wantPixel(t, mustRender(t, r, frame), 4, 4, geom.Vec4{3: want}, 0.005)
		if open = append(open, device.Stats().Open); surface.Mesh != nil {
			t.Errorf("frame %d has changed the scene", i)
		}
		if err := r.Update(); err != nil {
			t.Fatal(err)
		}
		wantPixel(t, mustRender(t, r, frame), 4, 4, geom.Vec4{3: want}, 0.005)
	}
	if !r.Moves() || open[3] != open[0] || reads.Load() > 8 || len(warnings) != 1 || !strings.Contains(warnings[0], "it is damaged") {
		t.Errorf("after %d reads, %v objects were open, with the warnings %q", reads.Load(), open, warnings)
	}
}

func TestVolumesBeyondTheLimitAreLeftOut(t *testing.T) {
	s, warnings := sceneOf(t, 0), 0
	for range 9 {
		fog := fogCube(0.1, 0)
		fog.Grids.Density, s.Volumes = cubeGridOf(8, 1), append(s.Volumes, fog)
	}
	options := clearOptions(Raster)
	options.Warn = func(string) { warnings++ }
	wantPixel(t, mustRender(t, newRenderer(t, gputest.Device(t), s, options), closeUp()), 4, 4, geom.Vec4{3: 1 - expOf(-0.8)}, 0.005)
	if warnings != 1 {
		t.Errorf("got %d warnings, want 1", warnings)
	}
}

func TestFogComesAndGoesAndKeepsWhatStays(t *testing.T) {
	s, device := sceneOf(t, 0), gputest.Fresh(t)
	r := newRenderer(t, device, s, clearOptions(Raster))
	first := fogCube(1, 0)
	twin := *first
	var created []int
	for _, volumes := range [][]*scene.Volume{nil, {first}, {first, &twin}, {&twin}, nil} {
		before := device.Stats().Created
		if s.Volumes = volumes; r.Update() != nil {
			t.Fatal("the update failed")
		}
		created = append(created, device.Stats().Created-before)
		wantPixel(t, mustRender(t, r, closeUp()), 4, 4, geom.Vec4{3: 1 - expOf(-float32(len(volumes)))}, 0.005)
	}
	if created[1] == 0 || created[2]+created[3] > 0 {
		t.Errorf("the updates made %v objects: only the first with fog should", created)
	}
}
