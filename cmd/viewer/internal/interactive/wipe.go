package interactive

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/window/input"
)

// wipeReach is how near to the wipe a drag must begin to move it, in the desktop's units.
const wipeReach = 16

// grip is what a drag has hold of.
type grip int

const (
	noGrip grip = iota
	pictureGrip
	wipeGrip
)

// formats lists the block formats that suit the texture, with the one that texbake would pick first.
func (n *inspector) formats() []compress.Format {
	if n.suitable == nil {
		n.suitable = compress.Suitable(n.meant, n.kind)
	}
	return n.suitable
}

// nextFormat goes through those, and then through none.
func (n *inspector) nextFormat(backwards bool) {
	choices := append([]compress.Format{""}, n.formats()...)
	n.format = choices[cycle(slices.Index(choices, n.format), len(choices), backwards)]
}

// formatSetting is the same choice in the panel.
func (n *inspector) formatSetting() panel.Setting {
	choices := append([]compress.Format{""}, n.formats()...)
	return panel.Setting{
		Name: "Compare with", Chosen: max(0, slices.Index(choices, n.format)), Count: len(choices),
		Label:  func(i int) string { return cmp.Or(formatName(choices[i]), "No block format") },
		Choose: func(i int) { n.format = choices[i] },
	}
}

// poll reports whether the background has changed what is to be shown.
func (n *inspector) poll() bool {
	before := n.percent
	n.percent = int(n.trials.percent.Load())
	return n.trials.poll() || n.percent != before
}

// compared returns what is right of the wipe. A format stays there until the next is ready, so that the eye catches the change.
func (n *inspector) compared() *trial {
	if ready := &n.trials.ready; n.format != "" && ready.image != nil && ready.samePicture(n.shownKey) {
		return ready
	}
	return nil
}

func (n *inspector) wipePixel() float32 {
	return float32(math.Round(float64(n.wipe) * float64(n.port.size.X)))
}

// dragWipe reports whether an event moved the wipe.
func (n *inspector) dragWipe(e input.Event) bool {
	if e.Held == input.NoButton {
		n.grip = noGrip
	}
	if e.Held == input.NoButton || e.Kind != input.Move {
		return false
	}
	if n.grip == noGrip {
		n.grip = pictureGrip
		if off := e.At[0] - e.By[0] - n.wipePixel(); n.format != "" && e.Held == input.Left && max(off, -off) <= wipeReach*n.port.scale {
			n.grip = wipeGrip
		}
	}
	if n.grip == wipeGrip {
		n.wipe = clamp(e.At[0]/float32(n.port.size.X), 0, 1)
	}
	return n.grip == wipeGrip
}

// chainBytes returns what the whole texture takes on a device in a format, with its mips.
func (n *inspector) chainBytes(format texture.Format) (bytes int) {
	levels := len(n.texture.Levels)
	if levels == 1 {
		levels = n.texture.FullChain()
	}
	for level := range levels {
		bytes += n.texture.Level(level).Bytes(format)
	}
	return bytes
}

func formatName(format compress.Format) string { return strings.ToUpper(string(format)) }

// wipeLabels name the two sides, next to the wipe. A side that is too narrow has none.
func (n *inspector) wipeLabels() (labels []overlay.Panel) {
	if n.format == "" {
		return nil
	}
	original := n.chainBytes(n.texture.Format)
	left, right := overlay.Panel{Anchor: overlay.TopRight, Text: "Original\n" + memory.InUnits(original)}, overlay.Panel{}
	if shown := n.compared(); shown != nil {
		bytes := n.chainBytes(shown.blocks.Format)
		right.Text = fmt.Sprintf("%s, %v\n%s, %.3g%%\n", formatName(shown.format), shown.blocks.Error, memory.InUnits(bytes), 100*float64(bytes)/float64(original))
	}
	if ready := n.trials.ready; n.trials.busy() {
		right.Text += fmt.Sprintf("Making %s, %d%%", formatName(n.format), n.percent)
	} else if ready.err != nil {
		right.Text, right.Tint = fmt.Sprintf("%s: %v", formatName(ready.format), ready.err), errorTint
	}
	gap, wipe := int(margin*n.port.scale), int(n.wipePixel())
	left.At, right.At = image.Pt(wipe-gap, gap), image.Pt(wipe+gap, gap)
	for _, label := range []overlay.Panel{left, right} {
		label.Scale, label.Text = n.port.scale, strings.TrimSpace(label.Text)
		if box := n.overlay.Bounds(image.Rectangle{Max: n.port.size}, label); box.Max.X <= wipe || box.Min.X >= wipe || label.Tint == errorTint {
			labels = append(labels, label)
		}
	}
	return labels
}

// formatStatus has a line for each format that has been tried on the picture, so that they can be read side by side.
func (n *inspector) formatStatus() (lines []string) {
	for _, format := range n.suitable {
		if blocks, ok := n.trials.measured(trialKey{n.shownKey, format}); ok {
			lines = append(lines, fmt.Sprintf("%s\t%s, %v", formatName(format), memory.InUnits(n.chainBytes(blocks.Format)), blocks.Error))
		}
	}
	return lines
}
