package filterbench

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const boardPixels = 16

// noise is random sRGB colour.
func noise(side int) *texture.Texture {
	t, _ := texture.New(texture.Shape{Width: side, Height: side}, texture.RGBA8SRGB, 1)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range t.Levels[0] {
		t.Levels[0][i] = byte(random.IntN(256) | i%4/3*255)
	}
	return t
}

// board is an unlit square that repeats a texture, and just fills the picture of boardConfig.
func board(texels *texture.Texture, repeats geom.Vec2) *scene.Scene {
	material := scene.NewMaterial()
	material.Unlit, material.BaseColorMap = true, scene.Map{Image: &scene.Image{Texture: texels}, Transform: scene.UVTransform{Scale: repeats}}
	square := &scene.Primitive{
		Material: material, Indices: []uint32{0, 1, 2, 0, 2, 3}, Positions: []geom.Vec3{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}},
		UVs: [2][]geom.Vec2{{{0, 1}, {1, 1}, {1, 0}, {0, 0}}},
	}
	black, _ := texture.New(texture.Shape{Width: 2, Height: 1}, texture.RGBA32F, 1)
	return &scene.Scene{
		Nodes:       []*scene.Node{{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{square}}}},
		Environment: scene.Environment{Image: &scene.Image{Texture: black}},
	}
}

func boardConfig() Config {
	return Config{
		Options: renderer.Options{Width: boardPixels, Height: boardPixels, Background: &geom.Vec4{3: 1}}, Runs: 1,
		Frame: renderer.Frame{Camera: &renderer.Camera{Eye: geom.Vec3{0, 0, 2}, OrthoHeight: 2}},
	}
}

func newRenderer(t *testing.T, device *vk.Device, s *scene.Scene, config Config) *renderer.Renderer {
	r, err := renderer.New(device, s, config.Options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

func referenceOf(t *testing.T, s *scene.Scene, config Config, enough float64) Reference {
	device := gputest.Device(t)
	ref, err := newBench(device, config).converge(t.Context(), newRenderer(t, device, s, config), enough)
	if err != nil {
		t.Fatal(err)
	}
	return ref
}

// boardIntegral is the mean of the bilinear surface over each pixel, by the midpoint rule in float64.
func boardIntegral(texels *texture.Texture, repeats, moved geom.Vec2) *picture {
	const steps = 512
	side := texels.Width
	// The tent is separable, so each pixel has a weight for each column and for each row.
	var weights [2][boardPixels][]float64
	for axis := range weights {
		for pixel := range boardPixels {
			w := make([]float64, side)
			for step := range steps {
				at := (float64(pixel)+float64(moved[axis])+(float64(step)+0.5)/steps)/boardPixels*float64(repeats[axis])*float64(side) - 0.5
				below := math.Floor(at)
				w[(int(below)+side)%side] += (1 - (at - below)) / steps
				w[(int(below)+1)%side] += (at - below) / steps
			}
			weights[axis][pixel] = w
		}
	}
	p, source := newPicture(boardPixels, boardPixels), pictureOf(texels)
	for i := range p.rgb {
		sum := 0.0
		for k := range side * side {
			sum += weights[0][i/3%boardPixels][k%side] * weights[1][i/3/boardPixels][k/side] * float64(source.rgb[3*k+i%3])
		}
		p.rgb[i] = float32(sum)
	}
	return p.encoded()
}

func TestTheReferenceIsTheMeanOfLevel0OverEachPixel(t *testing.T) {
	texels, repeats := noise(32), geom.Vec2{1.3, 9.7} // a pixel covers 2.6×19 texels
	ref := referenceOf(t, board(texels, repeats), boardConfig(), convergedPSNR)
	still, moved := psnr(ref.still, boardIntegral(texels, repeats, geom.Vec2{})), psnr(ref.moved, boardIntegral(texels, repeats, halfPixel))
	if !(min(ref.PSNR, still, moved) >= convergedPSNR) {
		t.Errorf("%d samples claim %.1f dB, and are %.1f dB from the integral, or %.1f dB when moved", ref.Samples, ref.PSNR, still, moved)
	}

	// Any filter that reads a mip, as feline does here, would find these black.
	spoiled, _ := texture.New(texels.Shape, texels.Format, texels.FullChain())
	spoiled.Levels[0] = texels.Levels[0]
	config := boardConfig()
	config.Options.Filter = scene.FilterFeline
	if other := referenceOf(t, board(spoiled, repeats), config, convergedPSNR); !slices.Equal(other.still.rgb, ref.still.rgb) {
		t.Errorf("other mips and another filter leave the reference only %.1f dB from itself", psnr(other.still, ref.still))
	}
}

func TestTheReferenceHasConvergedAtAHorizon(t *testing.T) {
	s, config := board(noise(32), geom.Vec2{4, 4}), boardConfig()
	config.Frame.Camera = &renderer.Camera{Eye: geom.Vec3{0.01, -0.9, 0.05}, Target: geom.Vec3{0, -0.7, 0}, Up: geom.Vec3{0, 0, 1}}
	ref, longer := referenceOf(t, s, config, convergedPSNR), referenceOf(t, s, config, exactPSNR)
	if got := psnr(ref.still, longer.still); ref.Samples <= leastPasses*samplesPerPass || longer.Samples < 4*ref.Samples || got < convergedPSNR {
		t.Errorf("%d samples are %.1f dB from %d", ref.Samples, got, longer.Samples)
	}
}
