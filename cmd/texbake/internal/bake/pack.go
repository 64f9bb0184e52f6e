package bake

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/mapname"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/ktx2"
	"github.com/multum/multum/texture/texfile"
)

// Source is where a channel of a packed texture comes from: a channel of a file, or else a constant.
type Source struct {
	File     string `json:"-"`
	Input    int    // which of the distinct files it is, counted from 1
	Channel  int
	Named    bool // the channel was not left to the default
	Inverted bool
	Constant float32
}

var channelSuffix = regexp.MustCompile(`^(.+):(1-)?([rgbaRGBA])$`)

// UnmarshalText reads FILE, FILE:CHANNEL, FILE:1-CHANNEL or a number.
func (s *Source) UnmarshalText(text []byte) error {
	*s = Source{File: string(text)}
	if value, err := strconv.ParseFloat(s.File, 32); err == nil {
		if *s = (Source{Constant: float32(value)}); !(value >= 0 && value <= 1) {
			return fmt.Errorf("the constant %s is not between 0 and 1", text)
		}
	} else if match := channelSuffix.FindStringSubmatch(s.File); match != nil {
		*s = Source{File: match[1], Channel: strings.Index("rgba", strings.ToLower(match[3])), Named: true, Inverted: match[2] != ""}
	} else if at := strings.LastIndex(s.File, ":"); s.File == "" || at > 0 && texfile.IsTexture(s.File[:at]) {
		return fmt.Errorf("%q is not FILE, FILE:r, FILE:g, FILE:b, FILE:a or a number", text)
	}
	return nil
}

// Pack writes one texture whose channels hold the stored values of others. A source that is nil is 0, or 1 for alpha.
func (o *Oven) Pack(ctx context.Context, sources [4]*Source, path string, settings Settings) (report Report, err error) {
	output := Output{Path: path, SkipUnchanged: settings.SkipUnchanged}
	channels := 4
	for i, s := range sources {
		if sources[i] = cmp.Or(s, &Source{Constant: float32(i / 3)}); sources[i].File != "" {
			if !slices.Contains(output.Inputs, s.File) {
				output.Inputs = append(output.Inputs, s.File)
			}
			s.Input = 1 + slices.Index(output.Inputs, s.File)
		}
		// Only the number of channels can lead auto to BC4 or BC5.
		if s != nil && settings.Compression.Format == compress.FormatAuto {
			channels = [4]int{1, 2, 4, 4}[i]
		}
	}
	output.Options = []any{sources, channels, settings}
	defer func() {
		report.Input, report.Output, report.Bytes = strings.Join(output.Inputs, " + "), path, output.Bytes()
	}()
	if report.Skipped, err = output.Check(); err != nil || report.Skipped {
		return report, err
	}
	t, warnings, err := o.gather(sources, output.Inputs, channels, settings.Mips.Wrap)
	if err != nil {
		return report, err
	}
	t = t.WithSRGB(settings.Mips.Kind == compute.KindColor)
	recipe := Recipe{Mips: settings.Mips, Shape: Fit(t.Shape, settings.MaxSize), Compression: settings.Compression}
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".png" || extension == ".exr" {
		recipe.Levels = 1
	}
	if recipe.Levels == 1 && recipe.Shape == t.Shape {
		report.describe(t, recipe.Mips.Kind)
	} else if t, report, err = o.Bake(ctx, t, recipe); err != nil {
		return report, fmt.Errorf("%s: %w", path, err)
	}
	report.Warnings = append(warnings, report.Warnings...)
	return report, output.Write(TextureFile(path, t, ktx2.EncodeOptions{Zstd: settings.Zstd}))
}

func (o *Oven) gather(sources [4]*Source, files []string, channels int, wrap [2]texture.Wrap) (t *texture.Texture, warnings []string, err error) {
	pictures := make([]*texture.Texture, len(files))
	for i, file := range files {
		if t, err = texfile.Load(file); err != nil {
			return nil, nil, err
		}
		for _, warning := range t.Tags.Warnings {
			warnings = append(warnings, file+": "+warning)
		}
		if pictures[i] = t.WithSRGB(false); t.Planes() > 1 {
			return nil, nil, fmt.Errorf("%s: it is a %v, and only flat pictures are packed: texbake extract takes one out", file, t.Shape)
		}
	}
	for _, s := range sources {
		if s.File == "" {
			continue
		}
		switch t := pictures[s.Input-1]; {
		case t.Gray && s.Channel < 3 || t.Gray && t.Format.Channels() == 2 || t.Format.Channels() == 1 && s.Channel == 0:
		case s.Channel >= t.Format.Channels():
			return nil, nil, fmt.Errorf("%s: it is %v, which has no channel %c", s.File, t.Format, "rgba"[s.Channel])
		case !s.Named && mapname.HasColor(t):
			warnings = append(warnings, fmt.Sprintf("%s has colour, and its red was taken: %[1]s:g takes green", s.File))
		}
	}
	if pictures, err = o.atLargest(wrap, pictures...); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", strings.Join(files, " + "), err)
	}
	return combined(plainFormat(channels, pictures...), false, func(from []geom.Vec4) (v geom.Vec4) {
		for i, s := range sources {
			if v[i] = s.Constant; s.Input > 0 {
				v[i] = from[s.Input-1][s.Channel]
			}
			if s.Inverted {
				v[i] = 1 - v[i]
			}
		}
		return v
	}, pictures...), warnings, nil
}
