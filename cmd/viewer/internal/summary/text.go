package summary

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/multum/multum/internal/base/memory"
)

// mostListed keeps the text of a large scene on one screen or so.
const mostListed = 20

// Text lays the summary out for a terminal.
func (s Summary) Text() string {
	var text strings.Builder
	table, grouped := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0), message.NewPrinter(language.English)
	row := func(label, value string) { _, _ = fmt.Fprintf(table, "  %s\t%s\n", label, value) } // a Builder cannot fail
	count := func(label string, n int, always bool) {
		if n > 0 || always {
			row(label, grouped.Sprint(n))
		}
	}
	list := func(label string, n int, always bool, item func(i int) string) {
		count(label, n, always)
		for i := range min(n, mostListed) {
			row("", "  "+item(i))
		}
		if n > mostListed {
			row("", grouped.Sprintf("  and %d more, which --json lists", n-mostListed))
		}
	}
	count("triangles", s.Triangles, true)
	count("lines", s.Lines, false)
	count("points", s.Points, false)
	count("voxels", s.Voxels, false)
	count("vertices", s.Vertices, true)
	count("nodes", s.Nodes, true)
	count("meshes", s.Meshes, true)
	count("lights", s.Lights, false)
	list("cameras", len(s.Cameras), false, func(i int) string { return shown(s.Cameras[i]) })
	list("variants", len(s.Variants), false, func(i int) string { return shown(s.Variants[i]) })
	list("volumes", len(s.Volumes), false, func(i int) string { return shown(s.Volumes[i]) })
	list("materials", len(s.Materials), true, func(i int) string { return shown(s.Materials[i].Name) + ": " + s.Materials[i].Alpha })
	list("textures", len(s.Textures), true, func(i int) string { return s.Textures[i].line() })
	list("animations", len(s.Animations), true, func(i int) string {
		return fmt.Sprintf("%s: %.4g s", shown(s.Animations[i].Name), s.Animations[i].Seconds)
	})
	if b := s.Bounds; b != nil {
		row("size", fmt.Sprintf("%.4g x %.4g x %.4g, %s up", b.Size[0], b.Size[1], b.Size[2], s.Up))
		row("bounds", b.point(b.Min)+" to "+b.point(b.Max))
	}
	row("memory", fmt.Sprintf("%s: %s of geometry, %s of textures with their mips", memory.InUnits(s.Memory.Total), memory.InUnits(s.Memory.Geometry), memory.InUnits(s.Memory.Textures)))
	_ = table.Flush()
	return text.String()
}

func (t Texture) line() string {
	if t.Bytes == 0 {
		return shown(t.Name) + ": " + t.Format
	}
	return fmt.Sprintf("%s: %dx%d %s, %s", shown(t.Name), t.Width, t.Height, t.Format, memory.InUnits(t.Bytes))
}

// point writes a point as --eye takes it, to about a ten-thousandth of the box, however far that is from the origin.
func (b *Bounds) point(p [3]float64) string {
	decimals := 0
	for size := max(b.Size[0], b.Size[1], b.Size[2]); size < 1000 && decimals < 12; size *= 10 {
		decimals++
	}
	var numbers []string
	for _, value := range p {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'f', decimals, 64), 64)
		numbers = append(numbers, strconv.FormatFloat(rounded+0, 'f', -1, 64))
	}
	return strings.Join(numbers, ",")
}

// shown keeps a name from a file to one short line, which cannot steer the terminal.
func shown(name string) string {
	const longest = 60
	runes := []rune(cmp.Or(name, "(no name)"))
	if len(runes) > longest {
		runes = append(runes[:longest], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}
