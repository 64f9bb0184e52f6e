package volume

import (
	"fmt"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// fogKey is what the volumes that share their bricks have in common. One of its fields is nil.
type fogKey struct {
	grids    *scene.VolumeGrids
	sequence *scene.VolumeSequence
}

func fogKeyOf(v *scene.Volume) fogKey {
	if v.Sequence != nil {
		return fogKey{sequence: v.Sequence}
	}
	return fogKey{grids: v.Grids}
}

// fogAtlas is bricks that are on the GPU.
type fogAtlas struct {
	*fogBricks
	image    *vk.Image
	surface  *scene.Mesh
	frame    int
	uploaded *vk.Commands
}

// fogSource keeps still grids on the GPU, or the frame of a sequence that is shown.
type fogSource struct {
	fogKey
	name   string
	bounds geom.Box // in the volume's space
	atlas  *fogAtlas

	next      chan fogFrame // is being read, while a sequence plays
	nextFrame int
}

type fogFrame struct {
	bricks  *fogBricks
	surface *scene.Mesh
	err     error
}

func newFogSource(key fogKey, name string) *fogSource {
	s := &fogSource{fogKey: key, name: name, bounds: geom.EmptyBox()}
	if key.sequence != nil {
		s.bounds = key.sequence.Bounds
	} else if key.grids.Validate() == nil {
		s.bounds = key.grids.Bounds()
	}
	return s
}

// frameAt returns the frame that a sequence shows at a time.
func frameAt(q *scene.VolumeSequence, time float64) int {
	if q == nil || q.Frames < 2 {
		return 0
	}
	// The margin puts a frame's own time, which has been rounded, within it.
	frame := math.Mod(math.Floor(time*float64(q.FPS)+1e-3), float64(q.Frames))
	if frame < 0 {
		frame += float64(q.Frames)
	}
	return min(max(int(frame), 0), q.Frames-1)
}

// read may run on any goroutine. A frame that cannot be read is empty.
func (k fogKey) read(frame int) fogFrame {
	grids, err := k.grids, error(nil)
	if k.sequence != nil {
		grids, err = k.sequence.Read(frame)
	}
	if err == nil {
		err = grids.Validate()
	}
	if err != nil {
		grids = &scene.VolumeGrids{}
	}
	return fogFrame{packBricks(grids, fogMostBricks), grids.Surface, err}
}

// take returns a frame. Once a sequence is seen to play, it begins to read the frame that it expects next.
func (s *fogSource) take(frame int) (taken fogFrame) {
	if s.next != nil {
		// Waiting even for the wrong frame keeps readers from piling up when the time jumps about.
		taken = <-s.next
	}
	if s.next == nil || s.nextFrame != frame {
		taken = s.read(frame)
	}
	if s.next = nil; s.atlas != nil && s.atlas.frame != frame {
		next, key, frames := make(chan fogFrame, 1), s.fogKey, s.sequence.Frames
		expected := ((2*frame-s.atlas.frame)%frames + frames) % frames
		go func() { next <- key.read(expected) }()
		s.next, s.nextFrame = next, expected
	}
	return taken
}

// show puts the bricks for a time on the GPU, in place of the last.
func (s *fogSource) show(ctx *gpu.Context, commands func(bytes int) *vk.Commands, time float64) error {
	frame := frameAt(s.sequence, time)
	if s.atlas != nil && s.atlas.frame == frame && s.atlas.uploaded.Err() == nil {
		return nil
	}
	taken := s.take(frame)
	if taken.err != nil {
		ctx.Warnf("volume %q is left empty: %v", s.name, taken.err)
	}
	b := taken.bricks
	if b.shift > 0 {
		ctx.Warnf("volume %q is too large for the GPU, and is drawn with voxels %d times as wide", s.name, 1<<b.shift)
	}
	image, err := ctx.Device.NewImage(vk.ImageDesc{Label: "fog's bricks", Shape: b.layout.shape, Format: texture.R16F, Usage: vk.Filtered})
	if err != nil {
		return fmt.Errorf("volume %q: %w", s.name, err)
	}
	cmd := commands(2 * len(b.texels))
	cmd.WriteImage(image.All(), vk.Bytes(b.texels))
	if b.texels = nil; s.atlas != nil {
		s.atlas.image.Close()
	}
	s.atlas = &fogAtlas{b, image, taken.surface, frame, cmd}
	return cmd.Err()
}

func (s *fogSource) close() {
	if s.next != nil {
		<-s.next // the sequence's function is not to be called once the renderer is closed
	}
	if s.atlas != nil {
		s.atlas.image.Close()
	}
}
