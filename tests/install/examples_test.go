//go:build install

package install_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestAnotherModuleBuildsEveryExample(t *testing.T) {
	source, outside := checkout(t), emptyFolder(t)
	if err := os.CopyFS(outside.dir, os.DirFS(source.path("examples"))); err != nil {
		t.Fatal(err)
	}
	outside.write("go.sum", source.read("go.sum"))
	outside.run("go", "mod", "init", "example.com/outside")
	outside.run("go", "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+source.dir)
	bin := emptyFolder(t)
	outside.run("go", "build", "-mod=mod", "-o", bin.dir, "./...")
	outside.remove()

	programs, _ := filepath.Glob(source.path("examples", "*", "main.go"))
	for _, program := range programs {
		name := filepath.Base(filepath.Dir(program))
		if _, err := os.Stat(bin.path(name)); err != nil {
			t.Error(err)
		}
		if !strings.Contains(string(source.read("docs/library.md")), "(../examples/"+name+"/main.go)") {
			t.Errorf("docs/library.md does not link to examples/%s", name)
		}
	}
	user := newUser(t)
	for _, command := range [][]string{{"offscreen", "torus.png"}, {"embed", "crates.png"}, {"compute", "crates.png", "blurred.png"}} {
		user.run(bin.path(command[0]), command[1:]...)
		checkPicture(t, user.read(command[len(command)-1]))
	}
}

var (
	snippet    = regexp.MustCompile("(?s)```(?:go|glsl)\n(.*?)```")
	sourceLink = regexp.MustCompile(`\]\(\.\./([\w/]+\.(?:go|comp))\)`)
)

// trimmed returns the lines of a text that are not blank, with single spaces between their words.
func trimmed(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return "\n" + strings.Join(lines, "\n") + "\n"
}

// quotes reports whether a snippet is a part of a file, where the line "// ..." stands for any lines.
func quotes(snippet, file string) (found bool) {
	file = trimmed(file)
	for part := range strings.SplitSeq(snippet, "// ...\n") {
		if _, file, found = strings.Cut(file, strings.TrimSuffix(trimmed(part), "\n")); !found || file[0] != '\n' {
			return false
		}
	}
	return true
}

func TestTheTutorialQuotesItsExamples(t *testing.T) {
	source := checkout(t)
	page := string(source.read("docs/library.md"))
	var files []string
	for _, link := range sourceLink.FindAllStringSubmatch(page, -1) {
		files = append(files, string(source.read(link[1])))
	}
	blocks := snippet.FindAllStringSubmatch(page, -1)
	for _, block := range blocks {
		if !slices.ContainsFunc(files, func(file string) bool { return quotes(block[1], file) }) {
			t.Errorf("no file that docs/library.md links to holds this:\n%s", block[1])
		}
	}
	if len(blocks) == 0 || quotes("b\n// ...\na\n", "a\nb\n") || quotes("a\n", "ab\n") {
		t.Error("the check finds no snippets, or passes wrong ones")
	}
}
