package assets

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/internal/content/udim"
	"github.com/multum/multum/scene"
)

// TiledImage is [Loader.Image] for the UDIM tiles of one texture: their paths, by their numbers. There must be at least one.
func (l *Loader) TiledImage(name string, paths map[int]string) *scene.Image {
	key := fmt.Sprint(paths)
	if l.tiled[key] == nil {
		image := &scene.Image{Name: name, Tagged: !l.IgnoreColorTags, UDIM: &scene.UDIM{Tiles: map[int]*scene.Image{}}}
		for _, tile := range slices.Sorted(maps.Keys(paths)) {
			image.UDIM.Tiles[tile] = l.ImageFile(paths[tile])
		}
		l.tiled[key] = image
	}
	return l.tiled[key]
}

// Tiles starts decoding the tiles that a name such as skin.<UDIM>.png stands for. It looks for them
// where [Loader.Find] would, and returns nil if the name is no such pattern or no file fits it.
func (l *Loader) Tiles(folder, name string) *scene.Image {
	if paths := l.TilePaths(folder, name); len(paths) > 0 {
		return l.TiledImage(path.Base(slashed(name)), paths)
	}
	return nil
}

// TilePaths is [Loader.Tiles] without the decoding.
func (l *Loader) TilePaths(folder, name string) map[int]string {
	if len(name) > maxNameLength || l.misses >= maxMisses {
		return nil
	}
	name = slashed(unescape(name))
	pattern, ok := udim.ParsePattern(path.Base(name))
	if !ok || remote.MatchString(name) || strings.Count(name, "/") >= maxDepth {
		return nil
	}
	for _, guess := range append([]string{name}, guesses(name)...) {
		parent, paths := l.matchCase(filepath.Dir(join(folder, guess))), map[int]string{}
		for _, file := range l.listing(parent) {
			if tile, ok := pattern.Tile(file); ok && l.isRegular(filepath.Join(parent, file)) {
				paths[tile] = filepath.Join(parent, file)
			}
		}
		if len(paths) > 0 {
			return paths
		}
	}
	return nil
}

// finishTiles leaves out broken tiles, and lets the first of the others stand for each set.
func (l *Loader) finishTiles() {
	for _, image := range l.tiled {
		if image.Texture != nil {
			continue
		}
		tiles := image.UDIM.Tiles
		maps.DeleteFunc(tiles, func(_ int, tile *scene.Image) bool { return l.broken[tile] })
		if len(tiles) == 0 {
			image.Texture, image.UDIM, l.broken[image] = checkerboard(), nil, true
		} else {
			image.Texture = tiles[slices.Min(slices.Collect(maps.Keys(tiles)))].Texture
		}
	}
}
