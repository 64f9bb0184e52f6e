package assets

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

const (
	maxWarnings = 50 // keeps a file with a fault on every line from flooding the terminal
	maxQueued   = 4096
)

// Loader serves the reading of one scene. Its methods are for one goroutine,
// and the callbacks of [scene.LoadOptions] run on that goroutine.
type Loader struct {
	// IgnoreColorTags has colour taken as sRGB, whatever its file says. Set it before starting any image.
	IgnoreColorTags bool
	decoding        texfile.LoadOptions

	options scene.LoadOptions
	warned  map[string]bool
	read    map[string]bool
	folders map[string]map[string]string // folder, then folded name, to the name on disk
	misses  int                          // names that were not found

	images   map[imageKey]*pendingImage
	tiled    map[string]*scene.Image // by the paths of their tiles
	pending  []*pendingImage
	broken   map[*scene.Image]bool
	failure  error
	inverted map[glossKey]*scene.Image
	slots    chan struct{} // bounds the decoders that run at once
	queue    chan struct{} // bounds those that wait for a slot
	embedded atomic.Int64  // bytes decoded from memory
	running  sync.WaitGroup
	closed   atomic.Bool
}

// NewLoader returns a loader that reports to options, any of whose fields may be nil.
func NewLoader(options scene.LoadOptions) *Loader {
	return &Loader{
		options:  options,
		decoding: texfile.LoadOptions{FS: options.FS},
		warned:   map[string]bool{},
		read:     map[string]bool{},
		folders:  map[string]map[string]string{},
		images:   map[imageKey]*pendingImage{},
		tiled:    map[string]*scene.Image{},
		broken:   map[*scene.Image]bool{},
		inverted: map[glossKey]*scene.Image{},
		queue:    make(chan struct{}, maxQueued),
		slots:    make(chan struct{}, runtime.GOMAXPROCS(0)),
	}
}

// Load reads a model's main file and hands it to decode, with a loader that lasts
// as long as the call. An error starts with the path.
func Load(path string, options scene.LoadOptions, decode func(data []byte, path string, l *Loader) (*scene.Scene, error)) (*scene.Scene, error) {
	l := NewLoader(options)
	l.decoding.IgnoreOrientation = true
	defer l.Close()
	data, err := l.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := decode(data, path, l)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// FS returns where the scene's files are, for package tree.
func (l *Loader) FS() fs.FS { return l.options.FS }

// Warnf reports something that was worked around, once for each distinct message.
func (l *Loader) Warnf(format string, args ...any) {
	if l.options.Warn == nil || len(l.warned) > maxWarnings {
		return
	}
	message := fmt.Sprintf(format, args...)
	if l.warned[message] {
		return
	}
	l.warned[message] = true
	if len(l.warned) > maxWarnings {
		message = "further warnings are left out"
	}
	l.options.Warn(message)
}

// Notef reports a choice that was made.
func (l *Loader) Notef(format string, args ...any) {
	if l.options.Note != nil {
		l.options.Note(fmt.Sprintf(format, args...))
	}
}

// Depend reports, once, that the scene depends on a file.
func (l *Loader) Depend(path string) {
	if l.options.Read != nil && !l.read[path] {
		l.read[path] = true
		l.options.Read(path)
	}
}

// ReadFile returns the content of a regular file that the scene depends on. An error starts with the path.
func (l *Loader) ReadFile(path string) ([]byte, error) {
	l.Depend(path)
	data, err := l.readRegular(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

// openRegular looks before it opens, since opening a FIFO blocks. The caller should read
// no more than the size, since some files of the kernel never end.
func (l *Loader) openRegular(path string) (file fs.File, size int64, err error) {
	info, err := tree.Stat(l.FS(), path)
	switch {
	case err != nil:
		return nil, 0, withoutPath(err)
	case info.IsDir():
		return nil, 0, errors.New("is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, 0, errors.New("is not a regular file")
	case info.Size() > texture.MaxBytes:
		return nil, 0, fmt.Errorf("%d MiB is over the limit of %d MiB a file", info.Size()>>20, texture.MaxBytes>>20)
	}
	file, err = tree.Open(l.FS(), path)
	return file, info.Size(), withoutPath(err)
}

func (l *Loader) readRegular(path string) ([]byte, error) {
	file, size, err := l.openRegular(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data := make([]byte, size)
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, withoutPath(err)
	}
	return data, nil
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
