package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// Program returns the path of a built program: "viewer", "texbake" or an example, such as "examples/window".
// Under Bazel it is the one in the test's runfiles. Otherwise the first call for a name builds it.
func Program(t testing.TB, name string) string {
	t.Helper()
	find, _ := programs.LoadOrStore(name, sync.OnceValues(func() (string, error) {
		if runfiles := os.Getenv("TEST_SRCDIR"); runfiles != "" {
			return programInRunfiles(runfiles, name)
		}
		return buildProgram(name)
	}))
	path, err := find.(func() (string, error))()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

var programs sync.Map // from a name to a function that returns the path

// These are read before any test can change them, so that a test's own HOME, cache or folder does not reach the go command.
var (
	startEnvironment = os.Environ()
	startDir, _      = os.Getwd()
)

// folderOf returns where a program's source is, from the root of the checkout.
func folderOf(name string) string {
	if strings.HasPrefix(name, "examples/") {
		return name
	}
	return "cmd/" + name
}

func programInRunfiles(runfiles, name string) (string, error) {
	path := filepath.Join(runfiles, os.Getenv("TEST_WORKSPACE"), folderOf(name), filepath.Base(name)+"_", filepath.Base(name))
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("%s is not in the runfiles: bazel/go_test.bzl provides it only to tests under tests/ and cmd/", name)
	}
	return path, nil
}

// buildProgram builds into the checkout's .tools/test folder, where the go command leaves a current program alone.
func buildProgram(name string) (string, error) {
	root := startDir
	for !exists(filepath.Join(root, "go.mod")) {
		if root == filepath.Dir(root) {
			return "", fmt.Errorf("building %s: no go.mod in %s or above it", name, startDir)
		}
		root = filepath.Dir(root)
	}
	path := filepath.Join(root, ".tools", "test", name)
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	build := exec.Command("go", "build", "-o", path, "./"+folderOf(name))
	build.Dir, build.Env = root, startEnvironment
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", name, err, output)
	}
	return path, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
