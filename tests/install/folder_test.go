//go:build install

package install_test

import (
	"bytes"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// folder is a place to run commands in. Any error ends the test.
type folder struct {
	t   *testing.T
	dir string
	env []string // added to the test's own
}

func checkout(t *testing.T) folder {
	dir, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return folder{t: t, dir: dir}
}

func emptyFolder(t *testing.T) folder { return folder{t: t, dir: t.TempDir()} }

// newUser returns the home of someone with no display, no caches, and no Go or shader tools.
func newUser(t *testing.T) folder {
	home := emptyFolder(t)
	return home.with("HOME="+home.dir, "XDG_CACHE_HOME=", "DISPLAY=", "PATH=")
}

func (f folder) with(variables ...string) folder {
	f.env = slices.Concat(f.env, variables)
	return f
}

func (f folder) path(elements ...string) string {
	return filepath.Join(f.dir, filepath.Join(elements...))
}

// run returns what the command printed on standard output.
func (f folder) run(program string, args ...string) string {
	f.t.Helper()
	var stderr strings.Builder
	command := exec.CommandContext(f.t.Context(), program, args...)
	command.Dir, command.Stderr = f.dir, &stderr
	command.Env = append(command.Environ(), f.env...)
	stdout, err := command.Output()
	if err != nil {
		f.t.Fatalf("%s: %v\n%s%s", command, err, stdout, &stderr)
	}
	return strings.TrimSpace(string(stdout))
}

func (f folder) read(name string) []byte {
	f.t.Helper()
	data, err := os.ReadFile(f.path(name))
	if err != nil {
		f.t.Fatal(err)
	}
	return data
}

func (f folder) write(name string, data []byte) {
	f.t.Helper()
	if err := os.WriteFile(f.path(name), data, 0o666); err != nil {
		f.t.Fatal(err)
	}
}

func (f folder) remove() {
	f.t.Helper()
	if err := os.RemoveAll(f.dir); err != nil {
		f.t.Fatal(err)
	}
}

// checkPrograms has the viewer in bin render the showcase, and texbake give that picture mips.
func checkPrograms(t *testing.T, bin string) {
	t.Helper()
	user := newUser(t)
	user.run(filepath.Join(bin, "viewer"), "render", "demo:showcase", "--size", "320x180", "--validate", "-o", "showcase.png")
	checkPicture(t, user.read("showcase.png"))
	user.run(filepath.Join(bin, "texbake"), "mips", "showcase.png", "--validate", "-o", "showcase.ktx2")
	if !bytes.HasPrefix(user.read("showcase.ktx2"), []byte("\xabKTX 20\xbb")) {
		t.Error("texbake did not write a KTX2 file")
	}
}

// checkPicture fails for a PNG that is blank or flat. Other tests judge what a picture shows.
func checkPicture(t *testing.T, data []byte) {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	colours := map[color.Color]bool{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			colours[picture.At(x, y)] = true
		}
	}
	if len(colours) < 100 {
		t.Errorf("the picture has only %d colours", len(colours))
	}
}
