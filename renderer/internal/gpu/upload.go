package gpu

import "github.com/multum/multum/vk"

// uploadBatch bounds staging memory, and lets the GPU start while more is copied.
const uploadBatch = 2 << 20

// Uploader spreads a scene's uploads over several submissions.
type Uploader struct {
	frames *vk.Frames
	cmd    *vk.Commands
	bytes  int
}

// NewUploader begins a series of uploads.
func NewUploader(device *vk.Device) *Uploader { return &Uploader{frames: device.NewFrames()} }

// Commands returns where to record an upload of about this many bytes. It is good until the next call.
func (u *Uploader) Commands(bytes int) *vk.Commands {
	if u.cmd == nil || u.bytes >= uploadBatch && u.cmd.Submit() == nil {
		u.cmd, u.bytes = u.frames.Begin(), 0
	}
	u.bytes += bytes
	return u.cmd
}

// Submit submits what is left, if anything is.
func (u *Uploader) Submit() (err error) {
	if u.cmd != nil {
		err, u.cmd = u.cmd.Submit(), nil
	}
	return err
}

// Finish submits what is left and waits for all of it. More uploads may follow. It does nothing to a nil uploader.
func (u *Uploader) Finish() error {
	if u == nil {
		return nil
	}
	return FirstError(u.Submit(), u.frames.Wait())
}
