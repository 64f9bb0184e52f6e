package interactive

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/content/normalcode"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// trialKey is a picture of the inspected texture in one block format.
type trialKey struct {
	planeKey
	format compress.Format
}

// trial is such a picture, decoded again and ready to be drawn.
type trial struct {
	trialKey
	blocks  compress.Result
	decoded *texture.Texture
	image   *vk.Image
	err     error
}

// trials compresses pictures in the background, as texbake would, one at a time.
type trials struct {
	device *vk.Device
	kind   compute.Kind
	wake   func()

	// These belong to the background while it runs.
	encoder *compute.Encoder
	mipper  *compute.Mipper

	running trialKey
	cancel  context.CancelFunc // nil unless one is running
	results chan trial
	percent atomic.Int32

	ready trial                               // the last that was finished, which may no longer be wanted
	known map[compress.Format]compress.Result // of the picture of ready, so that going back to a format is quick
}

func newTrials(device *vk.Device, kind compute.Kind, wake func()) *trials {
	return &trials{
		device: device, kind: kind, wake: wake, results: make(chan trial, 1),
		encoder: compute.NewEncoder(device), mipper: compute.NewMipper(device), known: map[compress.Format]compress.Result{},
	}
}

func (t *trials) close() {
	if t.busy() {
		t.cancel()
		(<-t.results).image.Close()
	}
	t.ready.image.Close()
	t.encoder.Close()
	t.mipper.Close()
}

func (t *trials) busy() bool { return t.cancel != nil }

// measured returns what is known of a format for a picture.
func (t *trials) measured(key trialKey) (compress.Result, bool) {
	blocks, ok := t.known[key.format]
	return blocks, ok && key.samePicture(t.ready.planeKey)
}

// want starts a trial, unless it is ready or under way. One that is no longer wanted must end first, which wakes the window.
func (t *trials) want(key trialKey, picture *texture.Texture) {
	switch {
	case t.busy() && (key.format != t.running.format || !key.samePicture(t.running.planeKey)):
		t.cancel()
	case !t.busy() && key.format != "" && key != t.ready.trialKey:
		var ctx context.Context
		ctx, t.cancel = context.WithCancel(context.Background())
		made := trial{trialKey: key}
		if blocks, ok := t.measured(key); ok {
			made.blocks = blocks
		}
		t.running = key
		t.percent.Store(0)
		go func() {
			if made.err = t.make(ctx, &made, picture); ctx.Err() != nil {
				made.format = ""
			}
			t.results <- made
			t.wake()
		}()
	}
}

// poll reports whether a trial has ended.
func (t *trials) poll() bool {
	var made trial
	select {
	case made = <-t.results:
	default:
		return false
	}
	t.cancel()
	if t.cancel = nil; made.format == "" {
		made.image.Close()
		return true
	}
	if !made.samePicture(t.ready.planeKey) {
		clear(t.known)
	}
	t.ready.image.Close()
	if t.ready = made; made.err == nil {
		t.known[made.format] = made.blocks
	}
	return true
}

func (t *trials) make(ctx context.Context, made *trial, picture *texture.Texture) (err error) {
	if made.blocks.Texture == nil {
		if made.blocks, err = t.encode(ctx, made.format, picture); err != nil {
			return err
		}
	}
	decoded, err := made.blocks.Decompress()
	if err != nil {
		return err
	}
	// It must be read as the picture is, though blocks hold fewer channels and no tags.
	decoded.Gray = decoded.Format.Channels() == 1 && (picture.Gray || picture.Format.Channels() > 1)
	if t.kind == compute.KindNormal && decoded.Format.Channels() == 2 {
		decoded = normalcode.Encoding{XY: normalcode.RedGreen}.Decode(decoded)
	}
	decoded.Tags.Linear = !decoded.IsSRGB() && (picture.Tags.Linear || picture.Format.IsFloat())
	made.decoded = decoded
	made.image, err = uploadPicture(t.device, t.mipper, decoded, made.kind)
	return err
}

func (t *trials) encode(ctx context.Context, format compress.Format, picture *texture.Texture) (compress.Result, error) {
	mips := compute.MipOptions{Kind: t.kind}
	var source *vk.Image
	err := t.device.Run(func(cmd *vk.Commands) (err error) {
		source, err = t.mipper.Upload(cmd, "texture to compress", picture, mips)
		return err
	})
	defer source.Close()
	if err != nil {
		return compress.Result{}, err
	}
	told := time.Now()
	options := compress.Options{Format: format, Progress: func(done, total int) {
		if time.Since(told) > progressPeriod {
			told = time.Now()
			t.percent.Store(int32(100 * done / total))
			t.wake()
		}
	}}
	return options.Compress(ctx, t.device, t.encoder, source.Level(0), picture, mips)
}
