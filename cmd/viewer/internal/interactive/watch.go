package interactive

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// quietPeriod lets a program finish writing before its files are read.
const quietPeriod = 150 * time.Millisecond

// versions says, for each absolute path, what was there when it was read.
type versions map[string]string

func (v versions) add(path string) {
	path, err := filepath.Abs(path)
	if _, seen := v[path]; seen || err != nil {
		return
	}
	v[path] = versionOf(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		v.add(target)
	}
}

// versionOf a folder is the list of what it holds. Whoever reads those files notes their versions.
func versionOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	if !info.IsDir() {
		return fmt.Sprint(info.Size(), info.ModTime().UnixNano(), info.Mode())
	}
	names := []string{""}
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return strings.Join(names, "/")
}

// watcher says when files have changed. It watches their folders, because editors save by replacing a file.
type watcher struct {
	notify *fsnotify.Watcher
	timer  *time.Timer
	wake   func()

	mu      sync.Mutex
	files   versions
	changed bool
}

func newWatcher(wake func()) (*watcher, error) {
	notify, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("files cannot be watched: %w", err)
	}
	w := &watcher{notify: notify, wake: wake}
	w.timer = time.AfterFunc(quietPeriod, w.compare)
	go w.listen()
	return w, nil
}

func (w *watcher) close() {
	_ = w.notify.Close() // nothing is lost if it fails
	w.timer.Stop()
}

// watch replaces the files that are watched. They may have changed already.
func (w *watcher) watch(files versions) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.files, w.changed = maps.Clone(files), false
	w.timer.Reset(0)
}

// takeChange reports a change once.
func (w *watcher) takeChange() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	changed := w.changed
	w.changed = false
	return changed
}

func (w *watcher) listen() {
	for {
		select {
		case event, open := <-w.notify.Events:
			if !open {
				return
			}
			if w.concerns(event.Name) {
				w.timer.Reset(quietPeriod)
			}
		case _, open := <-w.notify.Errors: // events were lost
			if !open {
				return
			}
			w.timer.Reset(quietPeriod)
		}
	}
}

func (w *watcher) concerns(changed string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for path := range w.files {
		if path == changed || path == filepath.Dir(changed) || strings.HasPrefix(path, changed+string(filepath.Separator)) {
			return true
		}
	}
	return false
}

func (w *watcher) compare() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.subscribe()
	for path, version := range w.files {
		if now := versionOf(path); now != version {
			w.files[path], w.changed = now, true
		}
	}
	if w.changed {
		w.wake()
	}
}

// subscribe follows the nearest folder that exists above each file, so that it sees missing ones arrive.
func (w *watcher) subscribe() {
	folders := map[string]bool{}
	for path := range w.files {
		for ; !folders[path]; path = filepath.Dir(path) {
			if isFolder(path) && w.notify.Add(path) == nil || path == filepath.Dir(path) {
				folders[path] = true
				break
			}
		}
	}
	for _, folder := range w.notify.WatchList() {
		if !folders[folder] {
			_ = w.notify.Remove(folder) // it may be gone already
		}
	}
}
