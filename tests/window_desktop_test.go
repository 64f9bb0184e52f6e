//go:build cgo && linux

package tests

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/multum/multum/internal/test/testenv"
)

// desktop is an X server of the test's own, with at most one viewer on it.
type desktop struct {
	t               *testing.T
	folder, display string

	viewer *exec.Cmd
	stderr bytes.Buffer
	exited chan struct{}
	window string
}

func newDesktop(t *testing.T) *desktop {
	d := &desktop{t: t, folder: t.TempDir()}
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "540x340x24", "-fbdir", d.folder, "-nocursor", "-noreset", "-nolisten", "tcp")
	output, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatalf("%v: install xvfb and xdotool", err)
	}
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	})
	number, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	d.display = ":" + strings.TrimSpace(number)
	return d
}

func (d *desktop) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = d.folder, append(os.Environ(), "DISPLAY="+d.display)
	return cmd
}

func (d *desktop) start(args ...string) {
	d.launch(d.command(testenv.Program(d.t, "viewer"), append(args, "--validate", "--size", "200x160")...))
}

func (d *desktop) launch(viewer *exec.Cmd) {
	d.stderr.Reset()
	exited := make(chan struct{})
	d.viewer, d.exited, viewer.Stderr = viewer, exited, &d.stderr
	if err := viewer.Start(); err != nil {
		d.t.Fatal(err)
	}
	go func() {
		_ = viewer.Wait() // wantExit reads the status
		close(exited)
	}()
	d.t.Cleanup(func() {
		_ = viewer.Process.Kill()
		<-exited
	})
}

// xdotool runs a chain of commands, in which WINDOW stands for the viewer's.
func (d *desktop) xdotool(chain string) {
	d.t.Helper()
	if output, err := d.command("xdotool", strings.Fields(strings.ReplaceAll(chain, "WINDOW", d.window))...).CombinedOutput(); err != nil {
		d.t.Fatalf("xdotool %s: %v: %s", chain, err, output)
	}
}

func (d *desktop) await(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); {
		select {
		case <-d.exited:
			d.t.Fatalf("the viewer ended before %s: %s", what, &d.stderr)
		case <-time.After(50 * time.Millisecond):
		}
		if time.Now().After(deadline) {
			d.t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (d *desktop) awaitTitle(pattern string) {
	d.t.Helper()
	d.await("the title "+pattern, func() bool {
		found, _ := d.command("xdotool", "search", "--name", pattern).Output()
		d.window = strings.TrimSpace(string(found))
		return d.window != ""
	})
}

// pixel reads the screen, which Xvfb keeps in an XWD file, as 0xRRGGBB.
func (d *desktop) pixel(x, y int) uint32 {
	screen, err := os.ReadFile(filepath.Join(d.folder, "Xvfb_screen0"))
	if err != nil {
		d.t.Fatal(err)
	}
	field := func(i int) int { return int(binary.BigEndian.Uint32(screen[4*i:])) }
	const headerBytes, rowBytes, colors = 0, 12, 19
	return binary.LittleEndian.Uint32(screen[field(headerBytes)+12*field(colors)+y*field(rowBytes)+4*x:]) & 0xffffff
}

func (d *desktop) awaitPixel(what string, x, y int, want uint32) {
	d.t.Helper()
	d.await(fmt.Sprintf("%s: %06x at %d,%d", what, want, x, y), func() bool {
		got := d.pixel(x, y)
		for shift := 0; shift < 24; shift += 8 {
			if a, b := got>>shift&255, want>>shift&255; max(a, b)-min(a, b) > 1 {
				return false
			}
		}
		return true
	})
}

// awaitIdle waits for half a second in which the viewer is charged no CPU time.
func (d *desktop) awaitIdle() {
	d.t.Helper()
	ticks := func() string {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", d.viewer.Process.Pid))
		if err != nil {
			d.t.Fatal(err)
		}
		return fmt.Sprint(strings.Fields(string(stat))[13:15])
	}
	d.await("an idle CPU", func() bool {
		before := ticks()
		time.Sleep(500 * time.Millisecond)
		return ticks() == before
	})
}

func (d *desktop) wantExit(status int, words ...string) {
	d.t.Helper()
	select {
	case <-d.exited:
	case <-time.After(time.Minute):
		d.t.Fatal("the viewer did not end")
	}
	if got := d.viewer.ProcessState.ExitCode(); got != status || status == 1 && strings.Count(d.stderr.String(), "\n") != 1 {
		d.t.Errorf("exit status %d, want %d: %s", got, status, &d.stderr)
	}
	for _, word := range words {
		if !strings.Contains(d.stderr.String(), word) {
			d.t.Errorf("%q is not in: %s", word, &d.stderr)
		}
	}
}

func (d *desktop) write(name, content string) {
	if err := os.WriteFile(filepath.Join(d.folder, name), []byte(content), 0o666); err != nil {
		d.t.Fatal(err)
	}
}
