//go:build install

// Package install_test checks that Multum works outside its checkout. The tests call go, git and tar,
// so `make test` runs them outside Bazel: go test -tags install ./tests/install
package install_test

import (
	"bytes"
	"debug/macho"
	"debug/pe"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/multum/multum"

func TestArchiveWorksInAnotherFolder(t *testing.T) {
	const version = "v0.0.1-test"
	archive := checkout(t).with("VERSION="+version).run("scripts/dist.sh", t.TempDir())
	name := strings.TrimSuffix(filepath.Base(archive), ".tar.gz")
	if !strings.Contains(name, version) {
		t.Errorf("the archive %s is not named after %s", archive, version)
	}

	unpacked := emptyFolder(t)
	unpacked.run("tar", "-xzf", archive)
	for _, program := range []string{"viewer", "texbake"} {
		if got, want := unpacked.run(unpacked.path(name, program), "--version"), program+" "+version; got != want {
			t.Errorf("--version printed %q, want %q", got, want)
		}
	}
	checkPrograms(t, unpacked.path(name))
}

func TestGoInstallFromAClone(t *testing.T) {
	for _, cgo := range []string{"CGO_ENABLED=1", "CGO_ENABLED=0"} {
		t.Run(cgo, func(t *testing.T) {
			clone, bin := emptyFolder(t), t.TempDir()
			clone.run("git", "clone", "--quiet", "--depth=1", "file://"+checkout(t).dir, ".")
			clone.with(cgo, "GOBIN="+bin).run("go", "install", "./cmd/...")
			clone.remove() // the programs may read nothing from their sources
			checkPrograms(t, bin)
		})
	}
}

func TestCrossCompilesWithoutCgo(t *testing.T) {
	for _, target := range []struct {
		os, arch, suffix, loader string
		parse                    func(*bytes.Reader) error
	}{
		{"windows", "amd64", ".exe", "vulkan-1.dll", func(r *bytes.Reader) error { _, err := pe.NewFile(r); return err }},
		{"darwin", "arm64", "", "libvulkan.1.dylib", func(r *bytes.Reader) error { _, err := macho.NewFile(r); return err }},
	} {
		t.Run(target.os, func(t *testing.T) {
			out := emptyFolder(t)
			// These programs are not run, so the compiler is spared optimising them.
			checkout(t).with("CGO_ENABLED=0", "GOOS="+target.os, "GOARCH="+target.arch).run("go", "build", "-gcflags=all=-N -l -dwarf=false", "-ldflags=-w", "-o", out.dir, "./cmd/...")
			for _, program := range []string{"viewer", "texbake"} {
				binary := out.read(program + target.suffix)
				if err := target.parse(bytes.NewReader(binary)); err != nil {
					t.Errorf("%s is not a %s program: %v", program, target.os, err)
				}
				if !bytes.Contains(binary, []byte(target.loader)) {
					t.Errorf("%s does not name the loader %s", program, target.loader)
				}
			}
		})
	}
}
