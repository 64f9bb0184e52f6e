package volume

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
)

// LoadVox reads a MagicaVoxel file as a scene with one voxel model, and a node for any glass.
// A voxel is one unit across, and the file's Z is up.
func LoadVox(path string, opts scene.LoadOptions) (*scene.Scene, error) {
	return assets.Load(path, opts, decodeVox)
}

// voxFile is the chunks of a file, by the specification in github.com/ephtracy/voxel-model.
type voxFile struct {
	models       []voxModel
	size         *[3]int // for the next model
	nodes        map[int]*voxNode
	hiddenLayers map[int]bool
	palette      voxPalette
	animated     bool
}

type voxModel struct {
	size   [3]int
	voxels []byte // x, y, z and colour
}

func decodeVox(data []byte, path string, l *assets.Loader) (*scene.Scene, error) {
	const header = 8
	if len(data) < header || !bytes.HasPrefix(data, []byte("VOX ")) {
		return nil, errors.New(`not a MagicaVoxel file: it does not begin with "VOX "`)
	}
	f := &voxFile{nodes: map[int]*voxNode{}, hiddenLayers: map[int]bool{}, palette: defaultVoxPalette()}
	if err := f.readChunks(&voxBytes{rest: data[header:]}); err != nil {
		return nil, err
	}
	model, err := f.assemble()
	if err != nil {
		return nil, err
	}
	if f.animated {
		l.Warnf("%s is animated, and only its first frame is shown", path)
	}
	if f.palette.hasCloud(model.Grid.Voxels) {
		l.Warnf("%s has voxels of cloud, which are drawn opaque", path)
	}
	model.Name = filepath.Base(path)
	s := &scene.Scene{VoxelModels: []*scene.VoxelModel{model}, Up: scene.AxisPosZ}
	if glass, fits := f.palette.takeGlass(model); !fits {
		l.Warnf("%s has over %d voxels or faces of glass, which are drawn opaque", path, maxVoxGlass)
	} else if glass != nil {
		s.Nodes = []*scene.Node{{Name: glass.Name, Mesh: glass}}
	}
	return s, nil
}

// readChunks takes the children of MAIN to be all that follows it, since some writers leave its length at 0.
func (f *voxFile) readChunks(in *voxBytes) error {
	name, length, children := string(in.take(4)), in.int(), in.int()
	if in.take(length); name != "MAIN" {
		return errors.New("it has no MAIN chunk")
	}
	if children > len(in.rest) || in.short {
		return fmt.Errorf("it is cut short: it has %d bytes of the %d that it announces", len(in.rest), children)
	} else if children > 0 {
		in.rest = in.rest[:children]
	}
	for len(in.rest) > 0 {
		name, length, children = string(in.take(4)), in.int(), in.int()
		chunk := &voxBytes{rest: in.take(length)}
		if in.take(children); in.short {
			return fmt.Errorf("its %q chunk runs past the end of the file", name)
		}
		if err := f.readChunk(name, chunk); chunk.short {
			return fmt.Errorf("its %s chunk is too short for what it lists", name)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (f *voxFile) readChunk(name string, in *voxBytes) error {
	switch name {
	case "SIZE":
		f.size = &[3]int{in.int(), in.int(), in.int()}
		if min(f.size[0], f.size[1], f.size[2]) < 0 || max(f.size[0], f.size[1], f.size[2]) > scene.MaxVoxelSide {
			return fmt.Errorf("model %d is %d×%d×%d, and a side must be from 0 to %d", len(f.models), f.size[0], f.size[1], f.size[2], scene.MaxVoxelSide)
		}
	case "XYZI":
		if f.size == nil {
			return fmt.Errorf("model %d has no SIZE chunk", len(f.models))
		}
		f.models, f.size = append(f.models, voxModel{*f.size, in.take(4 * in.count(4))}), nil
	case "RGBA":
		f.palette.readColors(in)
	case "MATL":
		f.palette.readMaterial(in)
	case "MATT":
		f.palette.readOldMaterial(in)
	case "LAYR":
		layer := in.int()
		f.hiddenLayers[layer] = in.dictionary()["_hidden"] == "1"
	case "nTRN", "nGRP", "nSHP":
		return f.readNode(name, in)
	}
	return nil
}

// voxBytes reads values from the front of some bytes. Past their end it gives zeros, and remembers that.
type voxBytes struct {
	rest  []byte
	short bool
}

func (in *voxBytes) take(n int) (taken []byte) {
	if n < 0 || n > len(in.rest) {
		in.rest, in.short = nil, true
		return nil
	}
	taken, in.rest = in.rest[:n], in.rest[n:]
	return taken
}

func (in *voxBytes) int() int {
	if word := in.take(4); len(word) == 4 {
		return int(int32(binary.LittleEndian.Uint32(word)))
	}
	return 0
}

// count reads how many items follow, each of at least some bytes.
func (in *voxBytes) count(bytes int) int {
	n := in.int()
	if n < 0 || n > len(in.rest)/bytes {
		in.take(-1)
		return 0
	}
	return n
}

func (in *voxBytes) dictionary() map[string]string {
	entries := map[string]string{}
	for range in.count(8) {
		key := string(in.take(in.int()))
		entries[key] = string(in.take(in.int()))
	}
	return entries
}
