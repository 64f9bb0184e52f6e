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

// numberedName splits a file's name at its last number.
var numberedName = regexp.MustCompile(`^(.*?)(\d{1,9})(\D*)$`)

// vdbSequence is the files whose names differ only in a number.
type vdbSequence struct {
	paths    []string
	named    int               // the one that was asked for
	options  scene.LoadOptions // without callbacks, since frames are read long after the scene
	material *scene.Material   // of the surfaces
}

func (q *vdbSequence) path() string { return q.paths[q.named] }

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
	return &vdbSequence{paths, named, opts, alone.material}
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

// animate makes the scene of the named file play them all. A damaged frame is reported when it is played.
func (q *vdbSequence) animate(s *scene.Scene) {
	const surveyed = 5
	s.Time = float64(q.named) / vdbFPS
	bounds, zero := geom.EmptyBox(), s.Origin
	for i := range min(surveyed, len(q.paths)) {
		_ = q.open(i*(len(q.paths)-1)/(min(surveyed, len(q.paths))-1), func(f *vdbFile) error {
			for _, corner := range f.corners() {
				bounds = bounds.Union(geom.BoxAround(origin.Round(origin.Sub(corner, zero))))
			}
			return nil
		})
	}
	for i, v := range s.Volumes {
		read := func(frame int) (*scene.VolumeGrids, error) { return q.readFog(frame, i, zero) }
		// A fire's first frames are cold, and may be its last ones too.
		if v.Grids.Temperature != nil {
			if middle, err := read(len(q.paths) / 2); err == nil && hotter(middle, v.Grids) {
				calibrateGlow(v, middle)
			}
		}
		v.Sequence, v.Grids = &scene.VolumeSequence{Frames: len(q.paths), FPS: vdbFPS, Bounds: bounds.Union(v.Grids.Bounds()), Read: read}, nil
	}
	for _, node := range s.Nodes {
		v := scene.NewVolume(nil)
		v.Name, v.Surface = node.Name, node
		v.Sequence = &scene.VolumeSequence{Frames: len(q.paths), FPS: vdbFPS, Bounds: bounds, Read: func(frame int) (*scene.VolumeGrids, error) { return q.readSurface(frame, zero) }}
		s.Volumes = append(s.Volumes, v)
	}
}

func hotter(a, b *scene.VolumeGrids) bool {
	first, _ := gridValues(a.Temperature)
	second, _ := gridValues(b.Temperature)
	return first > second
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
