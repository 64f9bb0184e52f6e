package post

import (
	"fmt"
	"image"
	"strings"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// noBox is all but clear; a tint of zero would mean the default.
var noBox = geom.Vec4{3: 1e-6}

var dividerTexel = &texture.Texture{Shape: texture.Shape{Width: 1, Height: 1}, Format: texture.RGBA8SRGB, Levels: [][]byte{{255, 255, 255, 255}}}

// Labels draws text over a picture. The zero value is ready for use.
type Labels struct{ overlay *overlay.Overlay }

// Record names the parts of a comparison, and draws the legend of the mip view.
func (l *Labels) Record(cmd *vk.Commands, target *vk.Image, v *view.View, compared []scene.Filter) {
	size := image.Pt(target.Desc().Shape.Width, target.Desc().Shape.Height)
	scale := max(1, float32(size.Y)/600)
	margin := int(8 * scale)
	var panels []overlay.Panel
	for i, filter := range compared {
		part := v.Strip(size, i)
		if i > 0 {
			panels = append(panels, overlay.Panel{
				At: overlay.Left.Of(part), Anchor: overlay.Center, Picture: dividerTexel, PictureSize: image.Pt(2, max(1, size.Y-16)), Tint: noBox,
			})
		}
		panels = append(panels, overlay.Panel{At: overlay.Bottom.Of(part.Inset(margin)), Anchor: overlay.Bottom, Scale: scale, Text: filter.String()})
	}
	// A legend would hide most of a thumbnail.
	if v.Shows[0] == view.Mip && min(size.X, size.Y) >= 200 {
		panels = append(panels, overlay.Panel{At: image.Pt(size.X-margin, margin), Anchor: overlay.TopRight, Scale: scale, Text: mipLegend(), Swatches: view.MipPalette[:]})
	}
	if len(panels) == 0 {
		return
	}
	if l.overlay == nil {
		l.overlay = overlay.New(cmd.Device())
	}
	cmd.Time("labels", func() { l.overlay.Draw(cmd, target, panels...) })
}

func mipLegend() string {
	lines := make([]string, len(view.MipPalette))
	for level := range lines {
		lines[level] = fmt.Sprintf("level %d", level)
	}
	return strings.Join(lines, "\n") + "+"
}

// Close releases the overlay.
func (l *Labels) Close() { l.overlay.Close() }
