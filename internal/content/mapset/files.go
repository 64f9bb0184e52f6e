package mapset

import (
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/internal/content/mapname"
	"github.com/multum/multum/internal/content/udim"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture/texfile"
)

// file is a texture in the folder.
type file struct {
	mapname.Name
	path    string
	name    string // relative to the folder
	bytes   int64
	tiles   map[int]string // the paths of its UDIM tiles
	foreign bool           // it belongs to another material in the folder
	image   *scene.Image
	uses    []string
}

func (f *file) decode(loader *assets.Loader) {
	if len(f.tiles) > 1 {
		f.image = loader.TiledImage(filepath.Base(f.name), f.tiles)
	} else {
		f.image = loader.ImageFile(f.path)
	}
}

// Files returns the paths of all that [Read] may read.
func Files(folder string) (paths []string, err error) {
	files, err := list(nil, folder, "")
	for _, f := range files {
		paths = append(paths, f.path)
	}
	return append(paths, filepath.Join(folder, ManifestName)), err
}

// Survey reports whether a folder has the manifest of a baked material, and whether the name of any texture in it tells a role.
func Survey(source fs.FS, folder string) (baked, named bool) {
	loader := assets.NewLoader(scene.LoadOptions{FS: source})
	defer loader.Close()
	manifest, damage := readManifest(filepath.Join(folder, ManifestName), loader)
	files, _ := list(source, folder, "") // a fault is reported if the maps are read
	return manifest != nil || damage != nil, slices.ContainsFunc(files, func(f *file) bool { return mapname.Of(f.name) != mapname.Unknown })
}

// joinTiles makes one file of the UDIM tiles of each map. A lone number, which may be a size, is left as it is.
func joinTiles(files []*file) (joined []*file) {
	sets := map[string]*file{}
	for _, f := range files {
		rest, tile, ok := udim.Cut(filepath.Base(f.name))
		rest = filepath.Join(filepath.Dir(f.name), rest)
		if first := sets[rest]; ok && first != nil {
			first.name, first.tiles[tile], first.bytes = rest, f.path, first.bytes+f.bytes
			continue
		}
		if joined = append(joined, f); ok {
			sets[rest], f.tiles = f, map[int]string{tile: f.path}
		}
	}
	return joined
}

// list returns the textures in a folder and in its textures subfolder.
func list(source fs.FS, folder, subfolder string) (files []*file, err error) {
	entries, err := tree.ReadDir(source, filepath.Join(folder, subfolder))
	if err != nil {
		return nil, fmt.Errorf("reading a folder of maps: %w", err)
	}
	for _, entry := range entries {
		name := filepath.Join(subfolder, entry.Name())
		info, err := tree.Stat(source, filepath.Join(folder, name))
		switch {
		case err != nil, strings.HasPrefix(entry.Name(), "."): // a dangling link, or macOS's ._ twins
		case info.IsDir() && subfolder == "" && strings.EqualFold(name, "textures"):
			below, err := list(source, folder, name)
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		case info.Mode().IsRegular() && texfile.IsTexture(name):
			files = append(files, &file{path: filepath.Join(folder, name), name: name, bytes: info.Size()})
		}
	}
	return files, nil
}

// settleRoles gives each file its role, and sets apart those of all materials but one.
func settleRoles(files []*file, loader *assets.Loader) {
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = f.name
	}
	for i, name := range mapname.Together(names) {
		files[i].Name = name
	}
	chooseMaterial(files)

	const mostUnknown = 3 // more are a folder of pictures, which is not worth decoding
	fewUnknown := len(withRole(files, mapname.Unknown)) <= mostUnknown
	var doubtful []*file
	for _, f := range files {
		if !f.foreign && f.InDoubt() && (fewUnknown || f.Role != mapname.Unknown) {
			f.decode(loader)
			doubtful = append(doubtful, f)
		}
	}
	loader.Wait()
	for _, f := range doubtful {
		if !loader.Broken(f.image) {
			f.Name, _ = f.Check(f.image.Texture)
		}
	}
	if unknown := withRole(files, mapname.Unknown); len(unknown) == 1 && len(withRole(files, mapname.BaseColor)) == 0 {
		unknown[0].Role = mapname.BaseColor
	}
}

// chooseMaterial lets each colour map stand for a material, and takes the one with the most maps.
func chooseMaterial(files []*file) {
	colors, maps := withRole(files, mapname.BaseColor), map[string]int{}
	if len(colors) == 0 {
		return
	}
	for _, f := range files {
		if f.Role != mapname.Unknown {
			maps[f.Material]++
		}
	}
	chosen := slices.MaxFunc(colors, func(a, b *file) int {
		return cmp.Or(cmp.Compare(maps[a.Material], maps[b.Material]), cmp.Compare(b.Material, a.Material))
	})
	others := map[string]bool{}
	for _, color := range colors {
		others[color.Material] = color.Material != chosen.Material
	}
	for _, f := range files {
		f.foreign = others[f.Material]
	}
}

// withRole returns the files that have a role as a whole.
func withRole(files []*file, role mapname.Role) []*file {
	return candidates(files, func(f *file) bool { return f.Role == role })
}

// candidates returns the material's files that suit, largest first: that is the higher resolution or the lesser loss.
func candidates(files []*file, suits func(*file) bool) (found []*file) {
	for _, f := range files {
		if !f.foreign && suits(f) {
			found = append(found, f)
		}
	}
	slices.SortStableFunc(found, func(a, b *file) int { return cmp.Compare(b.bytes, a.bytes) })
	return found
}

func report(files []*file, loader *assets.Loader) {
	for _, f := range files {
		if len(f.tiles) > 1 {
			f.name += fmt.Sprintf(" (%d tiles)", len(f.tiles))
		}
		switch {
		case len(f.uses) > 0:
			loader.Notef("%s: %s", f.name, strings.Join(f.uses, ", "))
		case f.foreign:
			loader.Notef("%s: passed over (another material's)", f.name)
		case f.Role == mapname.Unknown:
			loader.Notef("%s: passed over (its name tells no role)", f.name)
		default:
			loader.Notef("%s: passed over (%v)", f.name, f.Role)
		}
	}
}
