// Package compress picks a block format for a texture, encodes it and measures the error.
// texbake and the viewer share it, so that what the viewer shows is what texbake writes.
package compress

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/multum/multum/cmd/internal/strips"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/content/channel"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Format is a value of --format: none, auto or the name of a block format. Empty means none.
type Format string

// The formats that are not block formats.
const (
	FormatNone Format = "none"
	FormatAuto Format = "auto"
)

var blockFormats = []struct {
	name   Format
	format texture.Format
}{
	{"bc1", texture.BC1}, {"bc3", texture.BC3}, {"bc4", texture.BC4}, {"bc5", texture.BC5}, {"bc6h", texture.BC6H}, {"bc7", texture.BC7},
	{"astc", texture.ASTC4x4}, {"uastc", texture.UASTC},
}

// UnmarshalText sets f from its name.
func (f *Format) UnmarshalText(text []byte) error {
	*f = Format(strings.ToLower(strings.TrimSpace(string(text))))
	if *f == FormatNone || *f == FormatAuto || f.blocks() != 0 {
		return nil
	}
	names := "none, auto"
	for _, row := range blockFormats {
		names += ", " + string(row.name)
	}
	return fmt.Errorf("unknown format %q: use one of %s", text, names)
}

// Compresses reports whether f asks for blocks.
func (f Format) Compresses() bool { return f != "" && f != FormatNone }

// FitsDDS reports whether a DDS file can hold what f makes.
func (f Format) FitsDDS() bool { return f.blocks() <= texture.BC7 }

func (f Format) blocks() texture.Format {
	for _, row := range blockFormats {
		if row.name == f {
			return row.format
		}
	}
	return 0
}

// Options says what a chain is encoded to.
type Options struct {
	Format  Format
	Quality compute.Quality
	// Progress, unless it is nil, is told how many blocks of a texture are done.
	Progress func(done, total int) `json:"-"`
}

// Result is an encoded texture, whose format is the one that was picked.
type Result struct {
	*texture.Texture
	Picked   string // what auto picked and why: "bc5 for normals". Empty if the format was named.
	Error    Error
	Warnings []string // what the format cannot hold
}

// AppliesTo reports whether a texture is to be encoded. Each encoding loses a little, so
// blocks are left alone unless another format is named.
func (c Options) AppliesTo(t *texture.Texture) bool {
	has := t.Format.WithSRGB(false)
	if has == texture.BC1Alpha {
		has = texture.BC1
	}
	return c.Format.Compresses() && (!has.IsCompressed() || c.Format != FormatAuto && c.Format.blocks() != has)
}

// Compress encodes the levels of a view, and measures the error of the first. The chain is as [compute.Mipper.Upload]
// made it of source with those options, of which Kind and AlphaCutoff count. Source only guides the choice of format.
func (c Options) Compress(ctx context.Context, device *vk.Device, encoder *compute.Encoder, chain vk.View, source *texture.Texture, mips compute.MipOptions) (Result, error) {
	format, picked := c.Format.pick(source, mips.Kind)
	if format.Channels() == 1 && source.Format.Channels() > 1 {
		mips.AlphaCutoff = 0 // it is of a channel that is left out
	}
	options := compute.EncodeOptions{Quality: c.Quality, AlphaCutoff: mips.AlphaCutoff, Progress: c.Progress}
	// Smaller levels may have alpha that the first lacks: supplied ones, and those that a border shows in.
	options.Opaque = format.WithSRGB(false) == texture.BC7 && len(source.Levels) == 1 && !slices.Contains(mips.Wrap[:], texture.WrapBorder) && isOpaque(source)
	encoded, err := encoder.Encode(ctx, chain, format, options)
	if err != nil {
		return Result{}, err
	}
	encoded.Gray = encoded.Gray || format.Channels() == 1 && picked != "" && source.Format.Channels() > 1

	desc := chain.Image.Desc()
	plain, err := texture.New(encoded.Shape, desc.Format, 1)
	if err != nil {
		return Result{}, err
	}
	plain.Gray = desc.Gray
	err = device.Run(func(cmd *vk.Commands) error {
		cmd.ReadImage(plain.Levels[0], chain)
		return nil
	})
	if err != nil {
		return Result{}, err
	}
	measured, err := MeasureError(encoded, plain)
	return Result{encoded, picked, measured, losses(source, format)}, err
}

// losses says what a format leaves out of a texture, which the measured error does not count.
func losses(t *texture.Texture, format texture.Format) (warnings []string) {
	if format.Channels() == 3 && !isOpaque(t) {
		warnings = append(warnings, fmt.Sprintf("%v has no room for its alpha: use --format bc7 or none", format))
	}
	switch {
	case !t.Format.IsFloat():
	case !allTexels(t, func(v [4]float32) bool { return !(min(v[0], v[1], v[2]) < -1.0/512) }):
		warnings = append(warnings, "its negative values became 0: use --format none to keep them")
	case !format.IsFloat() && exceedsOne(t):
		warnings = append(warnings, "its values over 1 became 1: use --format bc6h to keep them")
	}
	return warnings
}

// pick returns the block format for a texture and, for auto, its name with the reason.
func (f Format) pick(t *texture.Texture, kind compute.Kind) (format texture.Format, picked string) {
	// Eight bits of linear light would band, so colour from floats goes on the curve too.
	srgb := kind != compute.KindNormal && (t.IsSRGB() || t.Format.IsFloat() && kind == compute.KindColor)
	if f == FormatAuto {
		var why string
		switch channels := t.Format.Channels(); {
		case kind == compute.KindNormal && channels > 1:
			f, why = "bc5", "normals"
		case t.Format.IsFloat() && (kind == compute.KindColor && isOpaque(t) || exceedsOne(t)):
			f, why = "bc6h", "HDR"
		case srgb: // BC4 and BC5 have no sRGB form
			f, why = "bc7", "colour"
		case channels == 1 || channels == 4 && allTexels(t, func(v [4]float32) bool { return v[0] == v[1] && v[1] == v[2] && v[3] == 1 }):
			f, why = "bc4", "one channel"
		case channels == 2 && !t.Gray:
			f, why = "bc5", "two channels"
		case kind == compute.KindColor:
			f, why = "bc7", "colour"
		default:
			f, why = "bc7", "packed data"
		}
		picked = fmt.Sprintf("%s for %s", f, why)
	}
	if format = f.blocks(); format == texture.BC1 && kind == compute.KindColor && !isOpaque(t) {
		format = texture.BC1Alpha
	}
	return format.WithSRGB(srgb), picked
}

// KindOf returns what a material's map holds.
func KindOf(role slots.Role) compute.Kind {
	switch role {
	case slots.Normal:
		return compute.KindNormal
	case slots.Value, slots.Vector:
		return compute.KindData
	}
	return compute.KindColor
}

// Suitable lists the formats that can hold a texture, with the one that auto picks first.
func Suitable(t *texture.Texture, kind compute.Kind) []Format {
	switch auto, _ := FormatAuto.pick(t, kind); {
	case auto == texture.BC6H && exceedsOne(t):
		return []Format{"bc6h"}
	case auto == texture.BC6H:
		return []Format{"bc6h", "bc7", "bc1", "astc", "uastc"}
	case auto == texture.BC4:
		return []Format{"bc4", "bc7", "bc1", "astc", "uastc"}
	case auto == texture.BC5:
		return []Format{"bc5", "bc7", "bc1", "astc", "uastc"}
	case isOpaque(t):
		return []Format{"bc7", "bc1", "astc", "uastc"}
	case kind == compute.KindColor:
		return []Format{"bc7", "bc3", "bc1", "astc", "uastc"}
	}
	return []Format{"bc7", "bc3", "astc", "uastc"} // BC1 keeps only an alpha that cuts colour out
}

func isOpaque(t *texture.Texture) bool { return !channel.IsTransparent(t) }

func exceedsOne(t *texture.Texture) bool {
	return !allTexels(t, func(v [4]float32) bool { return !(max(v[0], v[1], v[2]) > 1) })
}

// allTexels reports whether a test holds throughout the first level.
func allTexels(t *texture.Texture, holds func([4]float32) bool) bool {
	all := true
	strips.Each(t, func(_ int, strip *texture.Texture) bool {
		for _, texel := range strips.Stored(strip) {
			if all = holds(texel); !all {
				break
			}
		}
		return all
	})
	return all
}
