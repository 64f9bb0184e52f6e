package compute

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sync"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Environment is a sky, prefiltered for image-based lighting. All its images are RGBA16F.
type Environment struct {
	// Skybox is the sky itself, as a cube with every mip level. A face is a quarter
	// as wide as the panorama, rounded up to a power of two: at most 1024, but never
	// smaller than Specular or than 32.
	Skybox *vk.Image
	// Specular is a cube of the sky convolved with GGX for N = V = R, weighted by N·L.
	// [SpecularRoughness] gives the roughness of each level.
	Specular *vk.Image
	// Irradiance is a cube of irradiance over π: the colour of a white matte surface.
	Irradiance *vk.Image
	// BRDF is sampled, clamped, at u = N·V and v = perceptual roughness. Single
	// scattering reflects F0 × red + F90 × green. Blue is 1/(red + green) − 1:
	// multiplying by 1 + F0 × blue adds multiple scattering.
	BRDF *vk.Image
	// Sheen and SheenTable are nil until [Prefilter.AddSheen] makes them. Sheen is a cube of the sky convolved
	// with the Charlie distribution for N = V, weighted by N·L, to be sampled along the normal at the level
	// that Specular would use. SheenTable is the share of light that white sheen reflects, sampled,
	// clamped, at u = √(N·V) and v = sheen roughness.
	Sheen, SheenTable *vk.Image
	// Scale multiplies the cubes back to the source's brightness. It is 1 unless
	// the source is too bright for half floats.
	Scale float32
}

// Close destroys the images once the GPU has finished with them. It does nothing to a nil environment.
func (e *Environment) Close() {
	if e != nil {
		e.Skybox.Close()
		e.Specular.Close()
		e.Irradiance.Close()
		e.BRDF.Close()
		e.Sheen.Close()
		e.SheenTable.Close()
	}
}

// SpecularRoughness returns the perceptual roughness of a level of [Environment.Specular].
// GGX's α is its square.
func SpecularRoughness(level, levels int) float32 {
	return float32(level) / float32(max(1, levels-1))
}

// PrefilterOptions says how to read a sky and how finely to prefilter it.
type PrefilterOptions struct {
	Size   int // texels along a face of the specular cube, up to 2048; 0 means 256
	Levels int // of the specular cube; 0 means 5, or as many as Size has if that is fewer
	// MirrorBall says that a flat source is not a panorama but a photograph of a
	// mirror ball, cropped to the ball and seen from +Z.
	MirrorBall bool
	// Peak is the source's largest value, which sets [Environment.Scale]. If it is 0,
	// [Prefilter.Build] finds it and [Prefilter.Record] takes it to fit a half float.
	Peak float32
}

const (
	defaultSpecularSize   = 256
	defaultSpecularLevels = 5
	maxSpecularSize       = 2048
	minSkyboxSize         = 32
	maxSkyboxSize         = 1024
	irradianceSize        = 32
	brdfSize              = 128
	largestHalf           = 65504
)

// Validate reports whether the options are within their limits.
func (o PrefilterOptions) Validate() error {
	size := cmp.Or(o.Size, defaultSpecularSize)
	switch most := bits.Len(uint(size)); {
	case size < 1 || size > maxSpecularSize:
		return fmt.Errorf("size %d is not from 1 to %d", size, maxSpecularSize)
	case o.Levels < 0 || o.Levels > most:
		return fmt.Errorf("a cube of size %d has 1 to %d levels, not %d", size, most, o.Levels)
	case !(o.Peak >= 0 && o.Peak <= math.MaxFloat32):
		return fmt.Errorf("peak %v is negative or not finite", o.Peak)
	}
	return nil
}

// Prefilter turns skies into environments.
type Prefilter struct {
	device    *vk.Device
	library   *pipeline.Library
	bandBytes int // roughly the most of a panorama that is on the device at once
}

// NewPrefilter returns a prefilter for a device. It makes its pipelines on first use.
func NewPrefilter(device *vk.Device) *Prefilter {
	return &Prefilter{device: device, library: pipeline.NewLibrary(device, spirv.Files), bandBytes: 256 << 20}
}

// Close releases the pipelines. The environments that it made stay usable.
func (p *Prefilter) Close() { p.library.Close() }

// Build uploads a sky, prefilters it as [Prefilter.Record] does and waits for the result.
// A large panorama goes in bands, so it may be more than the device can hold in one image.
func (p *Prefilter) Build(sky *texture.Texture, opts PrefilterOptions) (*Environment, error) {
	sky, err := p.uploadable(sky)
	if err != nil {
		return nil, err
	}
	if opts.Peak == 0 {
		opts.Peak = peakOf(sky)
	}
	env, err := p.newEnvironment(sky.Shape, opts)
	if err != nil {
		return nil, err
	}
	defer p.compileAhead()()
	err = p.uploadSkybox(env, sky, opts.MirrorBall)
	if err == nil {
		err = p.device.Run(func(cmd *vk.Commands) error { return p.recordLighting(cmd, env) })
	}
	if err != nil {
		env.Close()
		return nil, err
	}
	return env, nil
}

// Record prefilters the first level and layer of a panorama or a cube. Alpha is ignored,
// and NaN and negative values count as black. The caller closes the environment.
// Each stage is a zone of [vk.Commands.Timings].
func (p *Prefilter) Record(cmd *vk.Commands, sky *vk.Image, opts PrefilterOptions) (*Environment, error) {
	if sky == nil {
		return nil, errors.New("the sky is nil")
	}
	shape := sky.Desc().Shape
	env, err := p.newEnvironment(shape, opts)
	if err != nil {
		return nil, err
	}
	cmd.Time("cube", func() { p.recordSkybox(cmd, env, sky, wholeSky(shape), opts.MirrorBall) })
	if err := p.recordLighting(cmd, env); err != nil {
		env.Close()
		return nil, err
	}
	return env, nil
}

// recordLighting makes all the rest from the first level of the skybox.
func (p *Prefilter) recordLighting(cmd *vk.Commands, env *Environment) error {
	var tree skyTree
	cmd.Time("mips", func() { p.recordSkyboxMips(cmd, env.Skybox) })
	cmd.Time("tree", func() { tree = p.recordTree(cmd, env) })
	defer tree.cells.Close()
	cmd.Time("specular", func() { p.recordSpecular(cmd, env, tree) })
	cmd.Time("irradiance", func() { p.recordConvolution(cmd, env.Irradiance, 0, tree, 1) })
	cmd.Time("brdf", func() {
		p.dispatch(cmd, "env_brdf.comp", vk.Threads{brdfSize, brdfSize}, vk.Args{"target": env.BRDF})
	})
	return cmd.Err()
}

func (p *Prefilter) newEnvironment(sky texture.Shape, opts PrefilterOptions) (*Environment, error) {
	err := opts.Validate()
	switch {
	case err != nil:
		return nil, err
	case sky.Depth > 0:
		return nil, fmt.Errorf("a %v is not a panorama or a cube", sky)
	case sky.Cube && opts.MirrorBall:
		return nil, fmt.Errorf("a %v is not a photograph of a mirror ball", sky)
	}
	size := cmp.Or(opts.Size, defaultSpecularSize)
	levels := cmp.Or(opts.Levels, min(defaultSpecularLevels, bits.Len(uint(size))))
	skybox := cubeOf(1 << ceilLog2(max(minSkyboxSize, size, min(faceDetail(sky, opts.MirrorBall), maxSkyboxSize))))

	image := func(label string, shape texture.Shape, levels int) (m *vk.Image) {
		if err == nil {
			m, err = p.device.NewImage(vk.ImageDesc{Label: label, Shape: shape, Format: texture.RGBA16F, Levels: levels, Usage: vk.Storage | vk.Filtered})
		}
		return m
	}
	env := &Environment{
		Skybox:     image("skybox", skybox, skybox.FullChain()),
		Specular:   image("specular cube", cubeOf(size), levels),
		Irradiance: image("irradiance cube", cubeOf(irradianceSize), 1),
		BRDF:       image("BRDF table", texture.Shape{Width: brdfSize, Height: brdfSize}, 1),
		Scale:      1,
	}
	if err != nil {
		env.Close()
		return nil, err
	}
	// A power of two changes no mantissa.
	for opts.Peak/env.Scale > largestHalf {
		env.Scale *= 2
	}
	return env, nil
}

// compileAhead makes the pipelines of [Prefilter.recordLighting] side by side, until the function that it returns has waited for them.
func (p *Prefilter) compileAhead() (wait func()) {
	var group sync.WaitGroup
	for _, shader := range []string{"env_convolve.comp", "env_resize.level.comp", "env_tree.comp", "env_enlarge.comp", "env_brdf.comp"} {
		group.Go(func() { _, _ = p.library.Compute(pipeline.Compute{Shader: shader}) }) // a failure is met again at the dispatch
	}
	return group.Wait
}

func (p *Prefilter) dispatch(cmd *vk.Commands, shader string, threads vk.Threads, args vk.Args) {
	p.library.Dispatch(cmd, pipeline.Compute{Shader: shader}, threads, args)
}

func cubeOf(size int) texture.Shape { return texture.Shape{Width: size, Height: size, Cube: true} }

func ceilLog2(n int) int { return bits.Len(uint(n - 1)) }
