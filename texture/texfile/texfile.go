// Package texfile reads and writes texture files of every format that Multum knows.
// Its functions may be called concurrently.
package texfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/atomicfile"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/dds"
	"github.com/multum/multum/texture/exr"
	"github.com/multum/multum/texture/internal/exif"
	"github.com/multum/multum/texture/ktx2"
	"github.com/multum/multum/texture/png"
)

// LoadOptions says how [LoadWith] and [DecodeWith] read a file.
type LoadOptions struct {
	// Warn, unless nil, is told of each fault that was worked around. From [LoadWith], the line names the file.
	Warn func(message string)

	// IgnoreOrientation leaves the texels as they are stored, whatever their EXIF
	// or TIFF orientation. That is how the coordinates of a model expect its maps.
	IgnoreOrientation bool

	// FS, unless nil, is where [LoadWith] finds the file, such as an embed.FS.
	FS fs.FS
}

// Decode reads a texture from a file's content, which alone decides the format.
// The texture shares no memory with data.
func Decode(data []byte) (*texture.Texture, error) { return DecodeWith(data, LoadOptions{}) }

// DecodeWith is [Decode] with options.
func DecodeWith(data []byte, opts LoadOptions) (*texture.Texture, error) {
	format, err := detect(data)
	if err != nil {
		return nil, err
	}
	t, err := format.decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", format.name, err)
	}
	if opts.IgnoreOrientation {
		t = exif.Undo(t)
	}
	if opts.Warn != nil {
		for _, warning := range t.Tags.Warnings {
			opts.Warn(warning)
		}
	}
	return t, nil
}

// Load reads a texture from a regular file. An error names the file.
func Load(path string) (*texture.Texture, error) { return LoadWith(path, LoadOptions{}) }

// LoadWith is [Load] with options.
func LoadWith(path string, opts LoadOptions) (*texture.Texture, error) {
	if warn := opts.Warn; warn != nil {
		opts.Warn = func(message string) { warn(path + ": " + message) }
	}
	t, err := load(path, opts)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

func load(path string, opts LoadOptions) (*texture.Texture, error) {
	info, err := tree.Stat(opts.FS, path) // before opening, which waits for ever on a pipe
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder, not a texture file")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > maxFileBytes:
		return nil, fmt.Errorf("its %d MiB are over the limit of %d MiB", info.Size()>>20, maxFileBytes>>20)
	}
	file, err := tree.Open(opts.FS, path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	// A large file of another kind is refused by its start.
	start := make([]byte, min(info.Size(), startBytes))
	if _, err := io.ReadFull(file, start); err != nil {
		return nil, err
	}
	if _, err := detect(start); err != nil {
		return nil, err
	}
	data := memory.Bytes(int(info.Size()))
	if _, err := io.ReadFull(file, data[copy(data, start):]); err != nil {
		return nil, err
	}
	return DecodeWith(data, opts)
}

const (
	startBytes   = 512                        // enough to tell the format
	maxFileBytes = texture.MaxBytes + 256<<20 // the largest texture, with room for its headers
)

// SaveOptions says how [Save] writes a file.
type SaveOptions struct {
	Zstd int // the level of Zstandard compression for KTX2, 1 to 22; 0 means none
}

// Save writes a texture in the format of the path's extension: .ktx2 or .dds for all of
// it, .png or .exr for the first level of a flat one. After a failure the old file is whole.
func Save(path string, t *texture.Texture, opts SaveOptions) error {
	var encode func(io.Writer, *texture.Texture) error
	switch extension(path) {
	case ".png":
		encode = png.Encode
	case ".exr":
		encode = exr.Encode
	case ".dds":
		encode = func(w io.Writer, t *texture.Texture) error { return dds.Encode(w, t, dds.EncodeOptions{}) }
	case ".ktx2":
		encode = func(w io.Writer, t *texture.Texture) error {
			return ktx2.Encode(w, t, ktx2.EncodeOptions{Zstd: opts.Zstd})
		}
	default:
		return fmt.Errorf("writing %s: the name must end in .ktx2, .dds, .png or .exr", path)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return encode(w, t) })
}

// IsTexture reports whether the path's extension is that of a format which [Load] reads.
func IsTexture(path string) bool {
	return slices.ContainsFunc(formats, func(f format) bool { return slices.Contains(f.extensions, extension(path)) })
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
