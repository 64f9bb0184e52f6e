package renderer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/enum"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/post"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// Options says how a scene is drawn.
type Options struct {
	Width, Height int // pixels; 0 means 1280×720

	// Background is the linear colour, with straight alpha, behind the scene. It
	// is not tone mapped. Nil shows the environment.
	Background *geom.Vec4
	Tonemap    Tonemap
	Exposure   float32 // stops
	Linear     bool    // a half-float picture that is not tone mapped, in place of 8-bit sRGB
	AA         AA
	View       View
	AOVs       []View // up to three more views of the opaque surfaces, drawn in the same pass

	Filter  scene.Filter     // replaces the filter of every map, unless it is the default
	Wrap    *[2]texture.Wrap // replaces the wrap modes of every map, unless it is nil
	Compare []scene.Filter   // splits the picture into a labelled part for each filter
	Split   float32          // where two compared filters meet, as a share of the width; 0 means the middle

	Tessellation     Tessellation
	DisplacementGain float32 // multiplies the displacement of every material; 0 means 1

	Animation *scene.Animation // one of the scene's, to play in a loop; nil holds the rest pose

	// SkyShadows lets objects block the sky's light in the rasteriser. A frame that differs from the
	// last has an estimate, and the next few complete it: see [Renderer.Refining].
	SkyShadows bool
	Ground     Ground // under the scene, in the rasteriser; it refines as SkyShadows does

	Method  Method
	Samples int  // camera rays a pixel; 0 means 64 for [Path], and for [Trace] 16, or 1 with [NoAA]
	Bounces int  // the most surfaces that a ray goes on from; 0 means 10 for [Trace] and 16 for [Path]
	Denoise bool // filters the noise out of a picture by [Path]

	// Warn is told of what cannot be drawn as the scene asks. Nil drops the messages.
	Warn func(message string)
}

// The limits of Options.Samples and Options.Bounces.
const (
	MaxSamples = 1 << 16
	MaxBounces = 63
)

const (
	maxAOVs     = 3 // with the picture, the four colour attachments that every device has
	maxExposure = 64
)

// withDefaults fills in the zero values and checks the rest.
func (o Options) withDefaults() (Options, error) {
	o.Width, o.Height, o.DisplacementGain = cmp.Or(o.Width, 1280), cmp.Or(o.Height, 720), cmp.Or(o.DisplacementGain, 1)
	side := texture.MaxSide / o.AA.supersampling()
	switch {
	case min(o.Width, o.Height) < 1 || max(o.Width, o.Height) > side:
		return o, fmt.Errorf("size %dx%d must be from 1 to %d pixels a side with anti-aliasing %v", o.Width, o.Height, side, o.AA)
	case !(math.Abs(float64(o.Exposure)) <= maxExposure):
		return o, fmt.Errorf("exposure %v must be from -%d to %[2]d", o.Exposure, maxExposure)
	case len(o.AOVs) > maxAOVs:
		return o, fmt.Errorf("%d AOVs are over the limit of %d", len(o.AOVs), maxAOVs)
	case !(gpu.Abs(o.DisplacementGain) <= math.MaxFloat32):
		return o, fmt.Errorf("displacement gain %v is not a finite number", o.DisplacementGain)
	case o.Samples < 0 || o.Samples > MaxSamples:
		return o, fmt.Errorf("%d samples must be from 1 to %d", o.Samples, MaxSamples)
	case o.Bounces < 0 || o.Bounces > MaxBounces:
		return o, fmt.Errorf("%d bounces must be from 1 to %d", o.Bounces, MaxBounces)
	case !(o.Split >= 0 && o.Split < 1):
		return o, fmt.Errorf("split %v must be between 0 and 1", o.Split)
	case !o.named():
		return o, errors.New("an option is none of its named values")
	}
	for _, aov := range o.AOVs {
		if !viewNames.Has(aov) || aov == ViewShaded || aov == ViewWireframe {
			return o, fmt.Errorf("%v cannot be an AOV", aov)
		}
	}
	return o, nil
}

// named reports whether each enumeration has one of its values.
func (o Options) named() bool {
	unknownFilter := func(f scene.Filter) bool { return f < scene.FilterDefault || f > scene.FilterEWA }
	unknownWrap := func(w texture.Wrap) bool { return w < texture.WrapRepeat || w > texture.WrapBorder }
	return tonemapNames.Has(o.Tonemap) && aaNames.Has(o.AA) && viewNames.Has(o.View) && tessellationNames.Has(o.Tessellation) && methodNames.Has(o.Method) && groundNames.Has(o.Ground) &&
		!unknownFilter(o.Filter) && !slices.ContainsFunc(o.Compare, unknownFilter) && (o.Wrap == nil || !slices.ContainsFunc(o.Wrap[:], unknownWrap))
}

// Tonemap is the curve that fits radiance to a display.
type Tonemap int

// The tone maps.
const (
	TonemapNeutral = Tonemap(post.CurveNeutral) // Khronos PBR Neutral
	TonemapACES    = Tonemap(post.CurveACES)    // Hill's fit, after dividing by 0.6
	TonemapNone    = Tonemap(post.CurveClip)    // clips
)

var tonemapNames = enum.New[Tonemap]("tone map", "neutral", "aces", "none")

// String returns the name that flags and scene files use.
func (t Tonemap) String() string { return tonemapNames.String(t) }

// UnmarshalText sets t from its name.
func (t *Tonemap) UnmarshalText(text []byte) error { return tonemapNames.Parse(t, text) }

// AA is a kind of anti-aliasing.
type AA int

// The kinds of anti-aliasing.
const (
	MSAA AA = iota // four samples of coverage a pixel
	NoAA
	SSAA2 // drawn at twice the size along each axis
	SSAA4
)

var aaNames = enum.New[AA]("anti-aliasing", "msaa", "none", "ssaa2", "ssaa4")

// String returns the name that flags and scene files use.
func (a AA) String() string { return aaNames.String(a) }

// UnmarshalText sets a from its name.
func (a *AA) UnmarshalText(text []byte) error { return aaNames.Parse(a, text) }

func (a AA) supersampling() int { return cmp.Or(map[AA]int{SSAA2: 2, SSAA4: 4}[a], 1) }

// View is what a picture shows of each surface. Only [ViewShaded] is exposed and tone mapped.
type View int

// The views.
const (
	ViewShaded    = View(view.Shaded)
	ViewBaseColor = View(view.BaseColor)
	ViewNormal    = View(view.Normal) // in world space, as 0.5 + 0.5 n
	ViewRoughness = View(view.Roughness)
	ViewMetallic  = View(view.Metallic)
	ViewOcclusion = View(view.Occlusion)
	ViewEmissive  = View(view.Emissive)
	ViewUV        = View(view.UV)
	ViewMip       = View(view.Mip)
	ViewDepth     = View(view.Depth) // the distance along the line of sight if Linear; otherwise near is white
	ViewWireframe = View(view.Wireframe)
)

var viewNames = enum.New[View]("view", "shaded", "base-color", "normal", "roughness", "metallic", "occlusion", "emissive", "uv", "mip", "depth", "wireframe")

// String returns the name that flags and scene files use.
func (v View) String() string { return viewNames.String(v) }

// UnmarshalText sets v from its name.
func (v *View) UnmarshalText(text []byte) error { return viewNames.Parse(v, text) }

// Tessellation says what subdivides displaced meshes.
type Tessellation int

// The ways to tessellate.
const (
	TessellationAuto     = Tessellation(tess.Auto)
	TessellationHardware = Tessellation(tess.Hardware)
	TessellationCompute  = Tessellation(tess.Compute)
	TessellationOff      = Tessellation(tess.Off)
)

var tessellationNames = enum.New[Tessellation]("tessellation", "auto", "hardware", "compute", "off")

// String returns the name that flags and scene files use.
func (t Tessellation) String() string { return tessellationNames.String(t) }

// UnmarshalText sets t from its name.
func (t *Tessellation) UnmarshalText(text []byte) error { return tessellationNames.Parse(t, text) }

// Method is the way that a picture is made.
type Method int

// The methods.
const (
	Raster Method = iota
	Trace         // Whitted's ray tracer: mirrors, glass and soft shadows
	Path          // an unbiased path tracer: all light is blocked and bounces
)

var methodNames = enum.New[Method]("renderer", "raster", "trace", "path")

// String returns the name that flags and scene files use.
func (m Method) String() string { return methodNames.String(m) }

// UnmarshalText sets m from its name.
func (m *Method) UnmarshalText(text []byte) error { return methodNames.Parse(m, text) }

// Ground is what a scene stands on.
type Ground int

// The grounds.
const (
	GroundOff    Ground = iota
	GroundShadow        // nothing shows of it but the shadow that the sky casts on it
	GroundGrid          // that, and lines a power of ten apart
)

var groundNames = enum.New[Ground]("ground", "off", "shadow", "grid")

// String returns the name that flags and scene files use.
func (g Ground) String() string { return groundNames.String(g) }

// UnmarshalText sets g from its name.
func (g *Ground) UnmarshalText(text []byte) error { return groundNames.Parse(g, text) }
