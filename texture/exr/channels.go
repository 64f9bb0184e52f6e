package exr

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/x448/float16"

	"github.com/multum/multum/texture/internal/pixels"
)

// selection says which of a file's channels make the texture.
type selection struct {
	sources []int // for each channel of the texture, an index or one of the constants below
	gray    bool
	sample  pixels.Sample
}

const (
	absent = -1 // reads as zero
	opaque = -2 // reads as one
)

// splitName takes "diffuse.R" to "diffuse." and "r".
func splitName(name string) (layer, base string) {
	i := strings.LastIndexByte(name, '.') + 1
	base = strings.ToLower(name[i:])
	if slices.Contains([]string{"red", "green", "blue", "alpha"}, base) {
		base = base[:1]
	}
	return name[:i], base
}

// mainLayer prefers the unnamed layer if it has colour, then Blender's finished picture, then any with colour.
func mainLayer(channels []channel) string {
	best, bestScore := "", -1
	for _, c := range channels {
		layer, base := splitName(c.name)
		score := 0
		if base == "r" || base == "g" || base == "b" || base == "y" && layer == "" {
			score += 4
		}
		if layer == "" {
			score += 2
		} else if strings.HasSuffix(layer, ".Combined.") {
			score++
		}
		if score > bestScore {
			best, bestScore = layer, score
		}
	}
	return best
}

func selectChannels(channels []channel) selection {
	layer := mainLayer(channels)
	named, alpha := map[string]int{}, opaque
	var colors []int
	for i, c := range channels {
		switch l, base := splitName(c.name); {
		case l != layer:
		case base == "a":
			alpha = i
		default:
			named[base], colors = i, append(colors, i)
		}
	}
	pick := func(names ...string) (sources []int, found int) {
		for _, name := range names {
			if i, ok := named[name]; ok {
				sources, found = append(sources, i), found+1
			} else {
				sources = append(sources, absent)
			}
		}
		return sources, found
	}
	rgb, rgbCount := pick("r", "g", "b")
	xyz, xyzCount := pick("x", "y", "z")
	switch {
	case len(colors) == 0:
		colors, alpha = []int{alpha}, opaque
	case rgbCount >= 2:
		colors = rgb
	case rgbCount == 1:
		colors = []int{slices.Max(rgb)}
	case xyzCount == 3:
		colors = xyz
	case xyz[0] == absent && xyz[1] != absent: // luminance, perhaps beside depth
		colors = xyz[1:2]
	case len(colors) > 1:
		colors = append(colors, absent)[:3]
	}
	s := selection{sources: append(colors, alpha), gray: len(colors) == 1, sample: pixels.Half}
	if alpha == opaque && s.gray {
		s.sources = colors
	} else if alpha == opaque && colors[2] == absent {
		s.sources = colors[:2]
	}
	for _, source := range s.sources {
		if source >= 0 && channels[source].Type != typeHalf {
			s.sample = pixels.Float
		}
	}
	return s
}

// interleave fills a row of texels from a row of the file, which holds one channel after another.
func (s selection) interleave(texels, row []byte, channels []channel) {
	size := s.sample.Size()
	stride := size * len(s.sources)
	width := len(texels) / stride
	for c, source := range s.sources {
		out, in := texels[c*size:], row
		for _, before := range channels[:max(0, source)] {
			in = in[width*before.size():]
		}
		switch {
		case source == absent:
		case source == opaque && size == 2:
			for x := range width {
				binary.LittleEndian.PutUint16(out[x*stride:], 0x3c00)
			}
		case source == opaque:
			for x := range width {
				pixels.PutFloat(out[x*stride:], 1)
			}
		case channels[source].Type == typeUint:
			for x := range width {
				pixels.PutFloat(out[x*stride:], float32(binary.LittleEndian.Uint32(in[4*x:])))
			}
		case channels[source].size() < size:
			for x := range width {
				pixels.PutFloat(out[x*stride:], float16.Frombits(binary.LittleEndian.Uint16(in[2*x:])).Float32())
			}
		default:
			pixels.CopySamples(out, stride, in, size, size, width)
		}
	}
}
