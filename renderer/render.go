package renderer

import (
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Render draws a frame, waits for it and returns it. See [Renderer.Record] for its format.
func (r *Renderer) Render(frame Frame) (picture *texture.Texture, err error) {
	err = r.device.Run(func(cmd *vk.Commands) error {
		picture = cmd.Download(r.Record(cmd, frame))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return picture, nil
}
