package window

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/vk"
)

// presenter fits any picture into a window's image.
type presenter struct{ library *pipeline.Library }

func newPresenter(device *vk.Device) *presenter {
	return &presenter{pipeline.NewLibrary(device, spirv.Files)}
}

func (p *presenter) close() { p.library.Close() }

func (p *presenter) draw(cmd *vk.Commands, target, picture *vk.Image) {
	cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.All(), Clear: geom.Vec4{3: 1}}}}, func(pass *vk.Pass) {
		if picture == nil {
			return
		}
		from, to := picture.Desc(), target.Desc()
		shader := "window_show.flat.frag"
		if from.Shape.Depth > 0 {
			shader = "window_show.volume.frag"
		} else if from.Samples > 1 {
			shader = "window_show.multisampled.frag"
		}
		corner, size := fit(from.Shape.Width, from.Shape.Height, to.Shape.Width, to.Shape.Height)
		p.library.Bind(pass, pipeline.Graphics{Vertex: "fullscreen.vert", Fragment: shader, Constants: pipeline.Constants{
			"decode": !from.Format.IsSRGB() && !from.Format.IsFloat(),
			"encode": !to.Format.IsSRGB(),
			"gray":   from.Format.Channels() == 1,
			"scaled": size != geom.Vec2{float32(from.Shape.Width), float32(from.Shape.Height)},
		}}, vk.Args{"picture": picture.Level(0).OneLayer(0), "params": struct {
			Corner, Size geom.Vec2
			Samples      int32
		}{corner, size, int32(from.Samples)}})
		pass.Draw(vk.Draw{Count: 3})
	})
}

// fit returns the whole pixels that a picture covers. One that is within a texel of
// the window's shape fills it, so that a picture of half the size leaves no thin border.
func fit(width, height, windowWidth, windowHeight int) (corner, size geom.Vec2) {
	picture, window := [2]int{width, height}, [2]int{windowWidth, windowHeight}
	zoom := min(float64(windowWidth)/float64(width), float64(windowHeight)/float64(height))
	for axis, room := range window {
		pixels := max(1, int(float64(picture[axis])*zoom+0.5))
		if float64(room-pixels) < min(zoom, float64(room)/100) {
			pixels = room
		}
		corner[axis], size[axis] = float32((room-pixels)/2), float32(pixels)
	}
	return corner, size
}
