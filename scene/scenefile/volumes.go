package scenefile

import (
	"cmp"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/fogpattern"
	"github.com/multum/multum/scene/internal/origin"
	"github.com/multum/multum/scene/volume"
)

// maxPatternVoxels bounds the time that all of a file's generated volumes take together.
const maxPatternVoxels = 1 << 27

// fogPattern is a generated volume.
type fogPattern struct {
	name   string
	seed   uint32
	voxels int
}

// volume adds the fog and the level sets of a file, or a generated volume.
func (r *reader) volume(t *table) {
	t.onlyWith("pattern", "seed", "voxels")
	t.onlyWith("file", "fps", "material")
	source := &scene.Scene{}
	switch t.oneOf("file", "pattern") {
	case "file":
		source = cmp.Or(r.volumeFile(t.get("file")), source)
	case "pattern":
		source.Volumes = []*scene.Volume{r.volumePattern(t)}
	default:
		t.lacks("a file or a pattern")
	}
	name, hidden, placed := t.get("name").text(), !t.get("visible").flag(true), exactPlacement(t)
	density, color, anisotropy := t.get("density").nonNegative(1), t.get("color"), t.get("anisotropy")
	kelvin, glow, fps := t.get("kelvin"), t.get("glow").nonNegative(1), t.get("fps")
	material := r.material(t.get("material"))
	copies := map[*scene.Node]*scene.Node{}
	if len(source.Nodes) > 0 {
		node := &scene.Node{Name: name, Hidden: hidden}
		node.Translation, node.Rotation, node.Scale = placement(t)
		for _, surface := range source.Nodes {
			node.Children = append(node.Children, r.copyNode(surface, material, copies))
		}
		r.transforms[node], node.Children = placed, r.inFileCoordinates(node.Children, source.Origin)
		r.scene.Nodes = append(r.scene.Nodes, node)
	}
	for _, original := range source.Volumes {
		v := *original
		v.Name, v.Hidden, v.Transform = cmp.Or(name, v.Name), hidden, placed.Mul(origin.Translate(source.Origin)).Mul(origin.WidenMatrix(v.Transform)).Round()
		v.Density, v.Color, v.Anisotropy = v.Density*density, color.rgb(v.Color), anisotropy.between(-0.95, 0.95, v.Anisotropy)
		v.Kelvin, v.Glow = kelvin.nonNegative(v.Kelvin), v.Glow*glow
		if v.Surface = copies[v.Surface]; v.Sequence != nil && (fps.present() || v.Surface != nil && material != nil) {
			v.Sequence = restyled(*v.Sequence, fps.nonNegative(v.Sequence.FPS), material)
		}
		r.scene.Volumes = append(r.scene.Volumes, &v)
	}
}

// restyled returns a sequence with another speed and, unless that is nil, another material on its surfaces.
func restyled(q scene.VolumeSequence, fps float32, material *scene.Material) *scene.VolumeSequence {
	read := q.Read
	q.FPS, q.Read = fps, func(frame int) (*scene.VolumeGrids, error) {
		grids, err := read(frame)
		if err == nil && grids.Surface != nil {
			for _, p := range grids.Surface.Primitives {
				p.Material = cmp.Or(material, p.Material)
			}
		}
		return grids, err
	}
	return &q
}

func (r *reader) volumeFile(v value) *scene.Scene {
	path := r.findFile(v)
	if path != "" && r.volumeFiles[path] == nil {
		source, err := volume.LoadVDB(path, r.options)
		r.volumeFiles[path] = source
		v.check(err)
	}
	return r.volumeFiles[path]
}

func (r *reader) volumePattern(t *table) *scene.Volume {
	key := fogPattern{t.get("pattern").word("cloud", "fire"), t.get("seed").seed(), t.get("voxels").whole(8, 512, 96)}
	if r.fogPatterns[key] == nil {
		if r.patternVoxels += key.voxels * key.voxels * key.voxels; r.patternVoxels > maxPatternVoxels {
			t.get("pattern").fail("the scene's generated volumes have over %d voxels in all", maxPatternVoxels)
		}
		switch {
		case r.err() != nil:
		case key.name == "fire":
			r.fogPatterns[key] = fogpattern.Fire(key.seed, key.voxels)
		default:
			r.fogPatterns[key] = fogpattern.Cloud(key.seed, key.voxels)
		}
	}
	v := scene.NewVolume(r.fogPatterns[key])
	if v.Density = 30; key.name == "fire" {
		v.Density, v.Color, v.Glow = 10, v.Color.Scale(0.3), 20
	}
	return v
}
