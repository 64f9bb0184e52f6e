//go:build install

package install_test

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// debianWorkspace gives Debian's Bazel what it needs itself. Later ones read an empty MODULE.bazel.
const debianWorkspace = `
local_repository(name = "bazel_skylib", path = "/usr/share/bazel/tools/skylib")
local_repository(name = "platforms", path = "/usr/share/bazel/tools/platforms")
local_repository(name = "rules_java", path = "/usr/share/bazel/rules/java")
load("//bazel:rules_cc.bzl", "rules_cc")
rules_cc(name = "rules_cc")
`

const nginxConfiguration = `
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
	access_log off;
	client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
	server {
		listen %s;
		root cache;
		dav_methods PUT;
		create_full_put_path on;
		client_max_body_size 0;
		log_not_found off;
	}
}
`

// startCache returns the address of an empty HTTP cache on loopback.
func startCache(t *testing.T) string {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address, home := free.Addr().String(), emptyFolder(t)
	_ = free.Close()
	home.write("nginx.conf", fmt.Appendf(nil, nginxConfiguration, address))
	server := exec.CommandContext(t.Context(), "/usr/sbin/nginx", "-p", home.dir, "-c", "nginx.conf", "-e", "stderr")
	server.Stderr = t.Output()
	if err := server.Start(); err != nil {
		t.Fatalf("%v: install the package nginx-light", err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // the test's context has ended it
	for range 600 {
		if connection, err := net.Dial("tcp", address); err == nil {
			_ = connection.Close()
			return "http://" + address
		}
		time.Sleep(100 * time.Millisecond)
	}
	t.Fatal("nginx does not answer")
	return ""
}

// chooseBazel returns the Bazel that `make test` uses, with its first arguments.
func chooseBazel(t *testing.T) (program string, args []string) {
	if version, _ := exec.Command("bazel", "--version").Output(); regexp.MustCompile(`bazel ([7-9]|\d\d)\.`).Match(version) {
		return "bazel", nil
	}
	if _, err := os.Stat("/usr/share/bazel/tools/skylib"); err != nil {
		t.Skip("neither Bazel 7 or later nor Debian's Bazel is installed")
	}
	return "/usr/bin/bazel", []string{"--bazelrc=bazel/debian.bazelrc"}
}

// newBakeWorkspace holds the rules and their examples. The program is built beforehand, so Bazel needs no Go toolchain.
func newBakeWorkspace(t *testing.T) folder {
	source, workspace := checkout(t), emptyFolder(t)
	for _, name := range []string{"bazel", "examples/bake"} {
		if err := os.CopyFS(workspace.path(name), os.DirFS(source.path(name))); err != nil {
			t.Fatal(err)
		}
	}
	source.run("go", "build", "-o", workspace.path("cmd", "texbake", "texbake"), "./cmd/texbake")
	workspace.write("cmd/texbake/BUILD", []byte(`exports_files(["texbake"])`))
	workspace.write("WORKSPACE", []byte(debianWorkspace))
	workspace.write("MODULE.bazel", nil)
	return workspace
}

func TestASecondMachineGetsEveryBakeFromTheCache(t *testing.T) {
	bazel, startup := chooseBazel(t)
	cache, workspace := startCache(t), newBakeWorkspace(t)
	build := func() (bakes, cached int, outputs string) {
		base := emptyFolder(t)
		// Bazel takes away the right to write in its output folders.
		t.Cleanup(func() { _ = exec.Command("chmod", "-R", "u+w", base.dir).Run() })
		// Java's optimising compiler would cost more than it saves so short a run.
		workspace.run(bazel, append(startup, "--batch", "--host_jvm_args=-XX:TieredStopAtLevel=1", "--nohome_rc", "--output_base="+base.path("base"), "build", "//examples/bake:all",
			"--nosandbox_debug", "--remote_cache="+cache,
			"--symlink_prefix="+base.path("link-"), "--execution_log_json_file="+base.path("log.json"))...)
		log := string(base.read("log.json"))
		return strings.Count(log, `"mnemonic": "Texbake"`), strings.Count(log, `"runner": "remote cache hit"`), base.path("link-bin", "examples", "bake")
	}
	rules := strings.Count(string(workspace.read("examples/bake/BUILD.bazel")), "\ntexbake_")
	bakes, cached, first := build()
	if bakes != rules || cached != 0 {
		t.Fatalf("the first build had %d bakes for %d rules, and %d cache hits", bakes, rules, cached)
	}
	bakes, cached, second := build()
	if bakes != rules || cached != rules {
		t.Errorf("the second build had %d bakes for %d rules, and %d cache hits", bakes, rules, cached)
	}
	for name, start := range map[string]string{
		"bricks.ktx2": "\xabKTX", "bricks_bc1.dds": "DDS ", "wall_baked/material.json": "{", "wall_baked/normal.ktx2": "\xabKTX", "tile.glb": "glTF", "dusk/env.json": "{",
	} {
		made, _ := os.ReadFile(filepath.Join(first, name))
		fetched, err := os.ReadFile(filepath.Join(second, name))
		if err != nil || !bytes.HasPrefix(fetched, []byte(start)) || !bytes.Equal(made, fetched) {
			t.Errorf("%s came from the cache with %d of its %d bytes: %v", name, len(fetched), len(made), err)
		}
	}
}
