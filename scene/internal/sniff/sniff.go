// Package sniff tells what kind of input a file is, by its content and failing that
// by its extension, and picks the reader for the kinds that have no common one.
package sniff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/texture/texfile"
)

// Kind is a kind of input.
type Kind int

// The kinds.
const (
	Unknown Kind = iota
	Folder
	GLTF
	OBJ
	PLY
	STL
	Vox
	SceneFile
	Texture
	RawVolume
	VDB
)

const headBytes = 16 << 10

var (
	textureMagic  = regexp.MustCompile(`^(.PNG\r\n|.KTX [12]|DDS \x7c|#\?(RADIANCE|RGBE)|v/1\x01|GIF8[79]a|RIFF(?s:.{1,4})WEBP|II\*\x00|MM\x00\*)`)
	jsonObject    = regexp.MustCompile(`^\s*\{\s*"`)
	bakedMaterial = regexp.MustCompile(`^\s*\{\s*"version":\s*\d+,\s*"generator":\s*"texbake"`)
	versionKey    = regexp.MustCompile(`(?m)^\s*version\s*=`)
	vertexLine    = regexp.MustCompile(`(?m)^\s*v([ \t]+[-+.\d]\S*){3}`)
	plyMagic      = regexp.MustCompile(`^\s*(?i:ply)\s`)
	stlFacet      = regexp.MustCompile(`(?i)^\s*solid\b.*\s+facet\s+normal\s`)

	byExtension = map[string]Kind{".gltf": GLTF, ".glb": GLTF, ".obj": OBJ, ".ply": PLY, ".stl": STL, ".vox": Vox, ".vdb": VDB, ".toml": SceneFile, ".raw": RawVolume, ".rgb": RawVolume}
)

// File returns the kind of a file or folder, which is in files unless that is nil. An error starts with the path.
func File(files fs.FS, path string) (Kind, error) {
	info, err := tree.Stat(files, path)
	if err == nil && info.IsDir() {
		return Folder, nil
	}
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("is not a regular file")
	}
	var head []byte
	if err == nil {
		head, err = readHead(files, path)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return Unknown, fmt.Errorf("%s: %w", path, err)
	}
	if bytes.HasPrefix(head, []byte("NanoVDB")) {
		return Unknown, fmt.Errorf("%s: NanoVDB is not read: convert it to a .vdb file with nanovdb_convert, which comes with OpenVDB", path)
	}
	if kind := byContent(head, info.Size()); kind != Unknown {
		return kind, nil
	}
	if kind := byExtension[strings.ToLower(filepath.Ext(path))]; kind != Unknown || !texfile.IsTexture(path) {
		return kind, nil
	}
	return Texture, nil
}

func readHead(files fs.FS, path string) ([]byte, error) {
	file, err := tree.Open(files, path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, headBytes))
}

func byContent(head []byte, size int64) Kind {
	const stlHeader, stlTriangle = 84, 50
	const jpegMagic = "\xff\xd8\xff"
	switch {
	case bytes.HasPrefix(head, []byte("glTF")):
		return GLTF
	case bytes.HasPrefix(head, []byte("VOX ")):
		return Vox
	case bytes.HasPrefix(head, []byte(" BDV\x00")):
		return VDB
	case textureMagic.Match(head), bytes.HasPrefix(head, []byte(jpegMagic)):
		return Texture
	case len(head) > stlHeader && size == stlHeader+stlTriangle*int64(binary.LittleEndian.Uint32(head[stlHeader-4:])):
		return STL
	}
	switch text := assets.Text(head); {
	case plyMagic.Match(text):
		return PLY
	case bytes.IndexByte(text, 0) >= 0:
		return Unknown
	case bakedMaterial.Match(text):
		return Folder
	case stlFacet.Match(text):
		return STL
	case jsonObject.Match(text):
		return GLTF
	case versionKey.Match(text):
		return SceneFile
	case vertexLine.Match(text):
		return OBJ
	}
	return Unknown
}
