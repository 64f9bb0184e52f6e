package tests

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/multum/multum/internal/test/testenv"
)

// shell runs the built programs in a folder of its own, with no display. Its cache is its own too, unless MULTUM_TEST_CACHE names one.
type shell struct {
	t      *testing.T
	folder string
	env    []string
}

type outcome struct {
	status         int
	stdout, stderr string
}

func newShell(t *testing.T) *shell {
	cache := cmp.Or(os.Getenv("MULTUM_TEST_CACHE"), t.TempDir())
	return &shell{t, t.TempDir(), append(os.Environ(), "XDG_CACHE_HOME="+cache, "DISPLAY=", "WAYLAND_DISPLAY=")}
}

func (s *shell) write(name, content string) {
	s.t.Helper()
	path := filepath.Join(s.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		s.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		s.t.Fatal(err)
	}
}

func (s *shell) run(program string, args ...string) outcome {
	s.t.Helper()
	path, err := filepath.Abs(testenv.Program(s.t, program))
	if err != nil {
		s.t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	cmd := exec.Command(path, args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = s.folder, s.env, &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		s.t.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func (s *shell) must(program string, args ...string) outcome {
	s.t.Helper()
	got := s.run(program, args...)
	if got.status != 0 {
		s.t.Fatalf("%s %s: status %d\n%s", program, strings.Join(args, " "), got.status, got.stderr)
	}
	return got
}
