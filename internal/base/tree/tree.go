// Package tree reads files from an fs.FS or, if that is nil, from the operating system.
// It takes paths as package filepath makes them, so a reader need not know which it has.
package tree

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// Open opens a file. Call [Stat] first, since opening a pipe waits for ever.
func Open(files fs.FS, name string) (fs.File, error) {
	return in(files, name, func(name string) (fs.File, error) { return os.Open(name) }, fs.FS.Open)
}

// Stat describes a file, or what a link leads to.
func Stat(files fs.FS, name string) (fs.FileInfo, error) { return in(files, name, os.Stat, fs.Stat) }

// Lstat describes a file, or a link itself.
func Lstat(files fs.FS, name string) (fs.FileInfo, error) { return in(files, name, os.Lstat, fs.Lstat) }

// ReadDir lists a folder, sorted by name.
func ReadDir(files fs.FS, name string) ([]fs.DirEntry, error) {
	return in(files, name, os.ReadDir, fs.ReadDir)
}

// in finds nothing outside files: an absolute path, or one that climbs out, does not exist.
func in[T any](files fs.FS, name string, ofSystem func(string) (T, error), ofFiles func(fs.FS, string) (T, error)) (none T, err error) {
	if files == nil {
		return ofSystem(name)
	}
	clean := path.Clean(filepath.ToSlash(name))
	if name == "" || !fs.ValidPath(clean) {
		return none, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return ofFiles(files, clean)
}
