package volume

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

const vdbFPS = 24

// numberedName splits a file's name at its last number but for a version's, as in smoke_0001_v2.vdb.
var numberedName = regexp.MustCompile(`^(.*?)(\d{1,9})((?:[._-][vV]\d+)?\D*)$`)

// vdbSequence is the files whose names differ only in a number.
type vdbSequence struct {
	paths    []string          // from the one that was asked for, round to the one before it
	first    int               // the frame that has the least number
	options  scene.LoadOptions // without callbacks, since frames are read long after the scene
	material *scene.Material   // of the surfaces
}

// findSequence returns a file's sequence, which may be of that file alone.
func findSequence(path string, opts scene.LoadOptions) *vdbSequence {
	opts.Warn, opts.Note, opts.Read = nil, nil, nil
	alone := &vdbSequence{paths: []string{path}, options: opts, material: scene.NewMaterial()}
	alone.material.BaseColor, alone.material.Roughness = geom.Vec4{0.8, 0.8, 0.8, 1}, 0.6
	own := numberedName.FindStringSubmatch(filepath.Base(path))
	if own == nil {
		return alone
	}
	entries, _ := tree.ReadDir(opts.FS, filepath.Dir(path)) // a folder that cannot be listed has no other frame
	numbers, paths := map[string]int{}, []string{}
	for _, entry := range entries {
		if parts := numberedName.FindStringSubmatch(entry.Name()); parts != nil && parts[1] == own[1] && parts[3] == own[3] && !entry.IsDir() {
			paths = append(paths, filepath.Join(filepath.Dir(path), entry.Name()))
			numbers[paths[len(paths)-1]], _ = strconv.Atoi(parts[2])
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	// Frames follow each other, where cloud128 and cloud256 are two sizes of one cloud.
	const longestStep = 10
	named := slices.Index(paths, filepath.Clean(path))
	if named < 0 || numbers[paths[len(paths)-1]]-numbers[paths[0]] > longestStep*(len(paths)-1) {
		return alone
	}
	return &vdbSequence{slices.Concat(paths[named:], paths[:named]), len(paths) - named, opts, alone.material}
}

// open reads a frame's file, and hands it to use. An error starts with the path.
func (q *vdbSequence) open(frame int, use func(*vdbFile) error) error {
	data, err := assets.NewLoader(q.options).ReadFile(q.paths[frame])
	if err != nil {
		return err
	}
	f, err := parseVDB(data)
	if err == nil {
		err = use(f)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", q.paths[frame], err)
	}
	return nil
}

// survey looks at the named frame and a few others, because a simulation may begin and end empty, cold or small.
// It returns the one that draws the most grids, or of those the hottest, and points round them all.
func (q *vdbSequence) survey(named *vdbFile) (fullest *vdbFile, corners []origin.Point) {
	fullest, corners = named, named.corners()
	surveyed := min(5, len(q.paths))
	for i := 0; i < surveyed && surveyed > 1; i++ {
		// A damaged frame is reported when it is played.
		_ = q.open((q.first+i*(len(q.paths)-1)/(surveyed-1))%len(q.paths), func(f *vdbFile) error {
			corners = append(corners, f.corners()...)
			if cmp.Or(cmp.Compare(len(f.drawn()), len(fullest.drawn())), cmp.Compare(f.hottest(), fullest.hottest())) > 0 {
				fullest = f
			}
			return nil
		})
	}
	return fullest, corners
}

// hottest returns the largest temperature of the file's first volume.
func (f *vdbFile) hottest() (hottest float32) {
	if fogs, _ := f.roles(); len(fogs) > 0 && fogs[0].temperature != nil {
		blocks, _ := f.blocksOf(fogs[0].temperature.owner) // decoding reports the error
		hottest, _ = gridValues(&scene.VolumeGrid{Blocks: blocks})
	}
	return hottest
}

// animate makes the scene of the named frame play them all, with volumes that suit the fullest.
func (q *vdbSequence) animate(s *scene.Scene, named, fullest *vdbFile, corners []origin.Point) {
	bounds, zero := geom.EmptyBox(), s.Origin
	for _, corner := range corners {
		bounds = bounds.Union(geom.BoxAround(origin.Round(origin.Sub(corner, zero))))
	}
	if other := (&scene.Scene{Origin: zero}); fullest != named && fullest.addTo(other, filepath.Base(q.paths[0]), q.material) == nil {
		if s.Volumes = other.Volumes; len(s.Nodes) == 0 && len(other.Nodes) > 0 {
			s.Nodes = []*scene.Node{{Name: other.Nodes[0].Name}}
		}
	}
	playing := func(read func(frame int) (*scene.VolumeGrids, error)) *scene.VolumeSequence {
		return &scene.VolumeSequence{Frames: len(q.paths), FPS: vdbFPS, Bounds: bounds, Read: read}
	}
	for i, v := range s.Volumes {
		v.Grids, v.Sequence = nil, playing(func(frame int) (*scene.VolumeGrids, error) { return q.readFog(frame, i, zero) })
	}
	for _, node := range s.Nodes {
		v := scene.NewVolume(nil)
		v.Name, v.Surface, v.Sequence = node.Name, node, playing(func(frame int) (*scene.VolumeGrids, error) { return q.readSurface(frame, zero) })
		s.Volumes = append(s.Volumes, v)
	}
}

// readFog returns one of a frame's volumes, which is empty if the frame has too few.
func (q *vdbSequence) readFog(frame, volume int, zero origin.Point) (grids *scene.VolumeGrids, err error) {
	grids = &scene.VolumeGrids{}
	err = q.open(frame, func(f *vdbFile) (err error) {
		if fogs, _ := f.roles(); volume < len(fogs) {
			grids, err = f.fogGrids(fogs[volume], zero)
		}
		return cmp.Or(err, grids.Validate())
	})
	return grids, err
}

func (q *vdbSequence) readSurface(frame int, zero origin.Point) (grids *scene.VolumeGrids, err error) {
	grids = &scene.VolumeGrids{}
	err = q.open(frame, func(f *vdbFile) (err error) {
		_, surfaces := f.roles()
		grids.Surface, err = f.surfaceMesh(surfaces, zero, q.material)
		return cmp.Or(err, (&scene.Scene{Nodes: []*scene.Node{{Mesh: grids.Surface}}}).Validate())
	})
	return grids, err
}
