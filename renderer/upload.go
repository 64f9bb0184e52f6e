package renderer

import "github.com/multum/multum/vk"

// uploadBatch bounds staging memory, and lets the GPU start while more is copied.
const uploadBatch = 8 << 20

// uploader spreads a scene's uploads over several submissions.
type uploader struct {
	frames *vk.Frames
	cmd    *vk.Commands
	bytes  int
}

func newUploader(device *vk.Device) *uploader {
	frames := device.NewFrames()
	return &uploader{frames: frames, cmd: frames.Begin()}
}

// commands returns where to record an upload of about this many bytes. It is good until the next call.
func (u *uploader) commands(bytes int) *vk.Commands {
	if u.bytes >= uploadBatch && u.cmd.Submit() == nil {
		u.cmd, u.bytes = u.frames.Begin(), 0
	}
	u.bytes += bytes
	return u.cmd
}

func (u *uploader) finish() error { return firstError(u.cmd.Submit(), u.frames.Wait()) }

// reserve makes *buffer hold at least size bytes. One that is too small is replaced, with room to spare, and its content lost.
func reserve(device *vk.Device, buffer **vk.Buffer, label string, size int) (err error) {
	if *buffer == nil || (*buffer).Size() < size {
		size = max(size, 2*(*buffer).Size(), 256)
		(*buffer).Close()
		*buffer, err = device.NewBuffer(vk.BufferDesc{Label: label, Size: size})
	}
	return err
}

// remake makes *image match desc, and keeps it if it does already.
func remake(device *vk.Device, image **vk.Image, desc vk.ImageDesc) (err error) {
	desc.Levels, desc.Samples = max(1, desc.Levels), max(1, desc.Samples)
	if *image == nil || (*image).Desc() != desc {
		(*image).Close()
		*image, err = device.NewImage(desc)
	}
	return err
}
