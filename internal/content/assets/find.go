package assets

import (
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/multum/multum/internal/base/tree"
)

const (
	maxNameLength  = 4096
	maxDepth       = 64   // of a path whose letter case is mended
	maxMisses      = 1000 // after which names are no longer guessed at
	maxTailFolders = 3    // of a stale path, that are looked for beside the scene
)

var (
	// A scheme has two letters or more: one letter is a Windows drive.
	remote = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]+://`)
	// Exporters and asset sites put images in folders of these names.
	imageFolders = []string{"textures", "texture", "tex", "maps", "images", "../textures"}
)

// Find returns the path of the regular local file that a scene in folder calls name.
// It forgives backslashes, percent escapes and the wrong letter case. A path that
// leads nowhere, such as one from another machine, is looked for by its last
// elements in folder and in the usual folders for images.
func (l *Loader) Find(folder, name string) (string, error) {
	return l.find(folder, name, unescape(name))
}

// FindURI is [Loader.Find] for formats in which percent escapes are the rule.
func (l *Loader) FindURI(folder, uri string) (string, error) {
	return l.find(folder, unescape(uri), uri)
}

func (l *Loader) find(folder string, spellings ...string) (string, error) {
	name := spellings[0]
	if len(name) > maxNameLength {
		return "", fmt.Errorf("%.40q… is too long for a file name", name)
	}
	spellings = slices.Compact(spellings)
	for i, spelling := range spellings {
		spellings[i] = slashed(spelling)
	}
	if remote.MatchString(spellings[0]) {
		return "", fmt.Errorf("%q is not a local file: download it and name it by its path", name)
	}
	for _, spelling := range spellings {
		if path, ok := l.locate(folder, spelling); ok {
			return path, nil
		}
	}
	for _, spelling := range spellings {
		if l.misses >= maxMisses {
			break
		}
		for _, guess := range guesses(spelling) {
			if path, ok := l.locate(folder, guess); ok {
				l.Notef("using %s for %q", path, name)
				return path, nil
			}
		}
	}
	l.misses++
	path := join(folder, spellings[0])
	l.Depend(path)
	if _, err := tree.Stat(l.FS(), path); err == nil {
		return "", fmt.Errorf("%q is not a regular file", path)
	}
	return "", fmt.Errorf("%q was not found", path)
}

func unescape(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		return plain
	}
	return name
}

// slashed returns a name or file URL as a path with single forward slashes at its start,
// so that it cannot name a network share.
func slashed(name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	if len(name) > 5 && strings.EqualFold(name[:5], "file:") {
		name = name[5:]
	}
	if !strings.HasPrefix(name, "/") {
		return name
	}
	name = strings.TrimLeft(name, "/")
	if filepath.VolumeName(name) != "" {
		return name
	}
	return "/" + name
}

func join(folder, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(folder, name)
}

// guesses lists where a file may have gone when it was copied with its scene.
func guesses(name string) (names []string) {
	elements := strings.Split(strings.TrimSpace(name), "/")
	last := len(elements) - 1
	for i := max(0, last-maxTailFolders); i <= last; i++ {
		names = append(names, "./"+strings.Join(elements[i:], "/"))
	}
	for _, folder := range imageFolders {
		names = append(names, folder+"/"+elements[last])
	}
	return names
}

// locate finds name as it is spelled, or else in any letter case.
func (l *Loader) locate(folder, name string) (string, bool) {
	path := join(folder, name)
	if l.isRegular(path) {
		return path, true
	}
	if strings.Count(name, "/") < maxDepth {
		path = l.matchCase(path)
	}
	return path, l.isRegular(path)
}

// matchCase respells the elements of path that do not exist as the folders above them do.
func (l *Loader) matchCase(path string) string {
	parent := filepath.Dir(path)
	if _, err := tree.Lstat(l.FS(), path); err == nil || parent == path {
		return path
	}
	parent = l.matchCase(parent)
	name := filepath.Base(path)
	if actual, ok := l.listing(parent)[fold(name)]; ok {
		name = actual
	}
	return filepath.Join(parent, name)
}

func (l *Loader) listing(folder string) map[string]string {
	names, ok := l.folders[folder]
	if !ok {
		entries, _ := tree.ReadDir(l.FS(), folder) // a folder that cannot be listed has no match
		if len(entries) == 0 {
			return nil
		}
		names = make(map[string]string, len(entries))
		for _, entry := range entries {
			names[fold(entry.Name())] = entry.Name()
		}
		l.folders[folder] = names
	}
	return names
}

// fold makes names equal that differ in letter case, code page or, as on macOS, Unicode form.
func fold(name string) string {
	return strings.ToLower(string(norm.NFC.Bytes(toUTF8([]byte(name)))))
}

func (l *Loader) isRegular(path string) bool {
	info, err := tree.Stat(l.FS(), path)
	return err == nil && info.Mode().IsRegular()
}
