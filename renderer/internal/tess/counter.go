package tess

import (
	"encoding/binary"

	"github.com/multum/multum/vk"
)

// counter shows the host a number that the GPU has counted, some time later.
type counter struct{ buffer *vk.Buffer }

func (c *counter) copyFrom(cmd *vk.Commands, word vk.Range) {
	if c.buffer == nil {
		var err error
		c.buffer, err = cmd.Device().NewBuffer(vk.BufferDesc{Label: "triangle count", Size: 4, Host: true})
		cmd.Fail(err)
		clear(c.buffer.Bytes())
	}
	cmd.Copy(c.buffer.All(), word)
}

// last returns the number of the last frame to have finished.
func (c *counter) last() int {
	if c.buffer.Bytes() == nil {
		return 0
	}
	return int(binary.NativeEndian.Uint32(c.buffer.Bytes()))
}
