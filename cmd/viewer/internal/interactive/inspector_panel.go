package interactive

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/texture"
)

var faceNames = [6]string{"+X", "-X", "+Y", "-Y", "+Z", "-Z"}

// controls offers the panel what the inspector's keys do.
func (n *inspector) controls(changed func()) *panel.Inspector {
	setting := func(name string, value *int, count int, label func(int) string) panel.Setting {
		return panel.Setting{Name: name, Chosen: *value, Count: count, Label: label, Choose: func(i int) { *value = i; n.keepWithin() }}
	}
	number := func(i int) string { return fmt.Sprint(i) }
	planes := setting("Slice", &n.plane, n.planes(), number)
	if n.texture.Cube {
		planes.Name, planes.Label = "Face", func(i int) string { return faceNames[i%6] }
	}
	return &panel.Inspector{Exposure: &n.exposure, Zoom: n.resetZoom, Changed: changed, Settings: []panel.Setting{
		setting("Channel", &n.channels, len(channelNames), func(i int) string { return channelNames[i] }),
		setting("Level", &n.level, len(n.texture.Levels), func(i int) string { return fmt.Sprintf("%d, %v", i, n.texture.Level(i)) }),
		planes,
		setting("Layer", &n.layer, n.texture.Layers, number),
		n.formatSetting(),
	}}
}

func (n *inspector) status() []string {
	t := n.texture
	zoom, _ := n.placement()
	lines := []string{fmt.Sprintf("Size\t%v", t.Shape), fmt.Sprintf("Format\t%v", t.Format)}
	add := func(when bool, format string, args ...any) {
		if when {
			lines = append(lines, fmt.Sprintf(format, args...))
		}
	}
	add(t.Tags.Transcoded != "", "Stored as\t%s", t.Tags.Transcoded)
	add(len(t.Levels) > 1, "Level\t%d of 0 to %d, %v", n.level, len(t.Levels)-1, n.shown.Shape)
	add(t.Layers > 1, "Layer\t%d of 0 to %d", n.layer, t.Layers-1)
	add(t.Cube, "Face\t%s", faceNames[n.plane%6])
	add(t.Depth > 0, "Slice\t%d of 0 to %d", n.plane, n.planes()-1)
	add(true, "Channel\t%s", channelNames[n.channels])
	add(n.exposure != 0, "Exposure\t%+.1f EV", n.exposure)
	add(true, "Zoom\t%.0f%%", 100*n.texelSize(zoom)[0])
	return slices.Concat(lines, n.formatStatus(), n.texelStatus())
}

// texelStatus describes the texel under the pointer, as it is stored and as a shader gets it.
func (n *inspector) texelStatus() []string {
	zoom, corner := n.placement()
	var at [2]int
	for axis, size := range n.texelSize(zoom) {
		pixel := math.Floor(float64(n.pointer[axis])) + 0.5
		at[axis] = int(math.Floor((pixel - float64(corner[axis])) / float64(size)))
	}
	if min(n.pointer[0], n.pointer[1]) < 0 || min(at[0], at[1]) < 0 || at[0] >= n.shown.Width || at[1] >= n.shown.Height {
		return nil
	}
	channels := []int{0, 1, 2, 3}[:n.texture.Format.Channels()]
	if n.texture.Gray && len(channels) == 2 {
		channels[1] = 3
	}
	numbers := func(picture *texture.Texture, format string, scale float32) (text string) {
		value := picture.At(0, 0, at[0], at[1])
		for _, channel := range channels {
			text += fmt.Sprintf(format, value[channel]*scale) + "   "
		}
		return strings.TrimSpace(text)
	}
	lines := []string{fmt.Sprintf("Texel\t%d, %d", at[0], at[1])}
	if format := n.shown.Format; !format.IsFloat() {
		_, _, bytes := format.Block()
		lines = append(lines, "Stored\t"+numbers(n.shown.WithSRGB(false), "%.0f", float32(int(1)<<(8*bytes/format.Channels())-1)))
	}
	lines = append(lines, "Value\t"+numbers(n.meant, "%.5g", 1))
	if compared := n.compared(); compared != nil {
		lines = append(lines, "In "+formatName(compared.format)+"\t"+numbers(compared.decoded, "%.5g", 1))
	}
	return lines
}
