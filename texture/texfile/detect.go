package texfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/bmp"
	"github.com/multum/multum/texture/dds"
	"github.com/multum/multum/texture/exr"
	"github.com/multum/multum/texture/hdr"
	"github.com/multum/multum/texture/jpeg"
	"github.com/multum/multum/texture/ktx2"
	"github.com/multum/multum/texture/png"
	"github.com/multum/multum/texture/pnm"
	"github.com/multum/multum/texture/tga"
	"github.com/multum/multum/texture/tiff"
	"github.com/multum/multum/texture/webp"
)

type format struct {
	name       string
	extensions []string
	matches    func(start []byte) bool
	decode     func(data []byte) (*texture.Texture, error)
}

// formats is in the order of detection. TGA has no signature, so it comes last.
var formats = []format{
	{"PNG", []string{".png"}, at(0, "\x89PNG"), png.Decode},
	{"JPEG", []string{".jpg", ".jpeg", ".jpe", ".jfif"}, at(0, "\xff\xd8\xff"), jpeg.Decode},
	{"Radiance HDR", []string{".hdr", ".pic", ".rgbe"}, at(0, "#?"), hdr.Decode},
	{"OpenEXR", []string{".exr"}, at(0, "v/1\x01"), exr.Decode},
	{"KTX2", []string{".ktx2"}, at(0, "\xabKTX 20"), ktx2.Decode},
	{"DDS", []string{".dds"}, at(0, "DDS "), dds.Decode},
	{"TIFF", []string{".tif", ".tiff"}, at(0, "II*\x00", "MM\x00*", "II+\x00", "MM\x00+"), tiff.Decode},
	{"WebP", []string{".webp"}, at(8, "WEBP"), webp.Decode},
	{"BMP", []string{".bmp"}, at(0, "BM"), bmp.Decode},
	{"PNM", []string{".pbm", ".pgm", ".ppm", ".pnm", ".pfm"}, at(0, "P1", "P2", "P3", "P4", "P5", "P6", "Pf", "PF"), pnm.Decode},
	{"TGA", []string{".tga"}, tga.Matches, tga.Decode},
}

// strangers are files that get taken for textures.
var strangers = []struct {
	matches func(start []byte) bool
	advice  string
}{
	{at(0, "version https://git-lfs"), "it is a Git LFS pointer, not the texture: run git lfs pull"},
	{at(0, "\xabKTX 11"), "KTX 1 is not supported: convert it to KTX2"},
	{at(0, "GIF8"), "GIF is not supported: convert it to PNG"},
	{at(0, "8BPS"), "Photoshop documents are not supported: export it as PNG"},
	{at(4, "ftypavif", "ftypheic", "ftypmif1"), "AVIF and HEIF are not supported: convert it to PNG"},
	{at(0, "<"), "it is HTML or XML text, not a texture: if it was downloaded, download it again"},
}

// at matches a file that has one of the signatures at an offset.
func at(offset int, signatures ...string) func([]byte) bool {
	return func(start []byte) bool {
		for _, signature := range signatures {
			if len(start) > offset && bytes.HasPrefix(start[offset:], []byte(signature)) {
				return true
			}
		}
		return false
	}
}

func detect(start []byte) (format, error) {
	if len(start) == 0 {
		return format{}, errors.New("the file is empty")
	}
	var names []string
	for _, f := range formats {
		if f.matches(start) {
			return f, nil
		}
		names = append(names, f.name)
	}
	for _, stranger := range strangers {
		if stranger.matches(start) {
			return format{}, errors.New(stranger.advice)
		}
	}
	return format{}, fmt.Errorf("the content is none of %s", strings.Join(names, ", "))
}
