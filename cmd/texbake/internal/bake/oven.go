package bake

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Recipe says what becomes of one texture.
type Recipe struct {
	Mips compute.MipOptions // but for Normals
	// Bumps, unless it is nil, is the normal map whose lost bumps go into the roughness.
	Bumps *texture.Texture
	// Gloss says that the roughness channel holds 1 - roughness.
	Gloss       bool
	Shape       texture.Shape // zero keeps the texture's own
	Levels      int           // the most that are kept; 0 keeps all
	Premultiply bool
	Compression compress.Options
}

func (r Recipe) levels() int { return min(r.Shape.FullChain(), cmp.Or(r.Levels, math.MaxInt)) }

// Fit returns a shape of the same proportions with no side over most, unless that is 0.
func Fit(shape texture.Shape, most int) texture.Shape {
	longest := max(shape.Width, shape.Height, shape.Depth)
	if most == 0 || longest <= most {
		return shape
	}
	for _, side := range []*int{&shape.Width, &shape.Height, &shape.Depth} {
		if *side > 0 {
			*side = max(1, int(math.Round(float64(*side)*float64(most)/float64(longest))))
		}
	}
	return shape
}

// Oven bakes one texture at a time. It opens its device when one is first needed.
type Oven struct {
	options vk.DeviceOptions
	failure error // to open the device
	device  *vk.Device
	mipper  *compute.Mipper
	encoder *compute.Encoder

	bumps       *texture.Texture // the last that were used
	bumpsLoaded *vk.Image
}

// NewOven returns an oven. Close it afterwards.
func NewOven(options vk.DeviceOptions) *Oven { return &Oven{options: options} }

// Close releases the device, and returns what its validation reported.
func (o *Oven) Close() error {
	if o.device == nil {
		return nil
	}
	o.bumpsLoaded.Close()
	o.encoder.Close()
	o.mipper.Close()
	return o.device.Close()
}

func (o *Oven) open() error {
	if o.device == nil && o.failure == nil {
		if o.device, o.failure = vk.Open(o.options); o.failure == nil {
			o.mipper, o.encoder = compute.NewMipper(o.device), compute.NewEncoder(o.device)
		}
	}
	return o.failure
}

// Bake returns a texture with its chain, in its final format, and says what was done.
func (o *Oven) Bake(ctx context.Context, t *texture.Texture, r Recipe) (baked *texture.Texture, report Report, err error) {
	r.Shape = cmp.Or(r.Shape, t.Shape)
	if !r.Mips.Rebuild {
		t = fromSuppliedLevel(t, r.Shape)
	}
	changes := t.Shape != r.Shape || r.Premultiply || r.Compression.AppliesTo(t) || r.Mips.Rebuild && r.Compression.Format.Compresses()
	switch {
	case !t.Format.IsCompressed() || changes:
		t, err = o.make(ctx, t, r, &report)
	case r.Mips.Rebuild:
		err = fmt.Errorf("the levels of %v cannot be rebuilt as they are: choose a --format", t.Format)
	default:
		if t = firstLevels(t, r.Levels); len(t.Levels) < r.levels() {
			report.Warnings = append(report.Warnings, fmt.Sprintf("no levels were added, because it is in %v already", t.Format))
		}
	}
	if err != nil {
		return nil, report, err
	}
	report.describe(t, r.Mips.Kind)
	return t, report, nil
}

// fromSuppliedLevel returns the levels from the one that has a shape, or t if none has.
func fromSuppliedLevel(t *texture.Texture, shape texture.Shape) *texture.Texture {
	for level := range t.Levels {
		if t.Level(level) == shape {
			rest := *t
			rest.Shape, rest.Levels = shape, t.Levels[level:]
			return &rest
		}
	}
	return t
}

func firstLevels(t *texture.Texture, most int) *texture.Texture {
	cut := *t
	if most > 0 && most < len(t.Levels) {
		cut.Levels = t.Levels[:most]
	}
	return &cut
}

func (o *Oven) make(ctx context.Context, t *texture.Texture, r Recipe, report *Report) (_ *texture.Texture, err error) {
	if err := o.open(); err != nil {
		return nil, err
	}
	if t, err = t.Decompress(); err != nil {
		return nil, err
	}
	if r.Mips.Rebuild || t.Shape != r.Shape {
		t = firstLevels(t, 1)
	}
	report.noteOptions(t, r)
	if r.Mips.Normals, err = o.uploadBumps(r.Bumps); err != nil {
		return nil, err
	}
	// A chain that needs no more work goes from one kernel to the next without leaving the device.
	compresses, upload := r.Compression.Format.Compresses(), r.Mips
	if !compresses || t.Shape != r.Shape || r.Premultiply || r.Gloss {
		if t, err = o.chain(t, r); err != nil || !compresses {
			return t, err
		}
		upload = compute.MipOptions{Kind: compute.KindData} // which leaves every texel as it is
	}
	var chain *vk.Image
	err = o.device.Run(func(cmd *vk.Commands) (err error) {
		chain, err = o.mipper.Upload(cmd, "mips", t, upload)
		return err
	})
	defer chain.Close()
	if err != nil {
		return nil, err
	}
	made, err := r.Compression.Compress(ctx, o.device, o.encoder, vk.View{Image: chain, Levels: r.levels()}, t, r.Mips)
	report.Picked, report.Error = made.Picked, &made.Error
	report.Warnings = append(report.Warnings, made.Warnings...)
	return made.Texture, err
}

// chain returns the uncompressed levels.
func (o *Oven) chain(t *texture.Texture, r Recipe) (_ *texture.Texture, err error) {
	if r.Gloss {
		t = inverted(t, r.Mips.RoughnessChannel)
	}
	if t.Shape == r.Shape {
		t, err = o.mipper.Build(t, r.Mips)
	} else {
		t, err = o.mipper.Resize(t, r.Shape, r.Mips)
	}
	if err != nil {
		return nil, err
	}
	if t = firstLevels(t, r.Levels); r.Gloss {
		t = inverted(t, r.Mips.RoughnessChannel)
	}
	if r.Premultiply {
		t = premultiplied(t)
	}
	return t, nil
}

func (o *Oven) uploadBumps(bumps *texture.Texture) (_ *vk.Image, err error) {
	if bumps == nil {
		return nil, nil
	}
	if bumps != o.bumps {
		o.bumpsLoaded.Close()
		o.bumps, o.bumpsLoaded = nil, nil
		err = o.device.Run(func(cmd *vk.Commands) (err error) {
			o.bumpsLoaded, err = cmd.Upload("bumps", firstLevels(bumps.WithSRGB(false), 1), 0)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("its normal map: %w", err)
		}
		o.bumps = bumps
	}
	return o.bumpsLoaded, nil
}

// atLargest returns the first levels of flat pictures, all as large as the largest. Those that are nil stay so.
func (o *Oven) atLargest(wrap [2]texture.Wrap, pictures ...*texture.Texture) (_ []*texture.Texture, err error) {
	var shape texture.Shape
	for _, t := range pictures {
		if t != nil {
			shape.Width, shape.Height = max(shape.Width, t.Width), max(shape.Height, t.Height)
		}
	}
	alike := make([]*texture.Texture, len(pictures))
	for i, t := range pictures {
		if t == nil {
			continue
		}
		if t, err = t.Plane(0, 0).Decompress(); err == nil && t.Shape != shape {
			if err = o.open(); err == nil {
				t, err = o.mipper.Resize(t, shape, compute.MipOptions{Kind: compute.KindData, Wrap: wrap, Tuning: compute.TuneForStartup})
			}
		}
		if err != nil {
			return nil, err
		}
		alike[i] = firstLevels(t, 1)
	}
	return alike, nil
}
