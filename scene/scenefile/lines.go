package scenefile

import (
	"fmt"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"
)

// place is the line of a value and the places of the values inside it. The
// TOML decoder keeps no positions, so they come from a pass of their own.
type place struct {
	line  int
	depth int // in keys
	keys  map[string]*place
	items []*place
}

// key returns the place of a key, or p's own line if there is no such key.
func (p *place) key(name string) *place {
	if found := p.keys[name]; found != nil {
		return found
	}
	return &place{line: p.line}
}

func (p *place) item(i int) *place {
	if i < len(p.items) {
		return p.items[i]
	}
	return &place{line: p.line}
}

const (
	maxKeyDepth = 10_000 // as the parser allows for brackets
	// The decoder compares each key with all the others in its table. This is under a
	// second of that, and enough for 10,000 materials and as many textures.
	maxKeyComparisons = 1 << 27
)

// locator finds the places in a document, up to its first fault of syntax.
type locator struct {
	lineStarts  []int
	comparisons int
	err         error // starts with a line number
}

// locate also refuses a document that would take the decoder too long.
func locate(document []byte) (*place, error) {
	l := &locator{lineStarts: []int{0}}
	for i, c := range document {
		if c == '\n' {
			l.lineStarts = append(l.lineStarts, i+1)
		}
	}
	var parser unstable.Parser
	parser.Reset(document)
	root := &place{line: 1}
	for section := root; l.err == nil && parser.NextExpression(); {
		switch node := parser.Expression(); node.Kind {
		case unstable.Table:
			section, _ = l.descend(root, node)
		case unstable.ArrayTable:
			list, line := l.descend(root, node)
			section = &place{line: line, depth: list.depth}
			list.items = append(list.items, section)
		default:
			l.keyValue(section, node)
		}
	}
	return root, l.err
}

func (l *locator) line(node *unstable.Node) int {
	line, _ := slices.BinarySearch(l.lineStarts, int(node.Raw.Offset)+1)
	return line
}

// descend follows a dotted key, through the last table of any array on the way.
func (l *locator) descend(from *place, node *unstable.Node) (to *place, line int) {
	for parts := node.Key(); l.err == nil && parts.Next(); {
		if n := len(from.items); n > 0 {
			from = from.items[n-1]
		}
		name := string(parts.Node().Data)
		line = l.line(parts.Node())
		if l.comparisons += len(from.keys); l.comparisons > maxKeyComparisons {
			l.err = fmt.Errorf("%d: too many keys in one table: it has %d so far", line, len(from.keys))
		} else if from.depth >= maxKeyDepth {
			l.err = fmt.Errorf("%d: keys are nested deeper than the limit of %d", line, maxKeyDepth)
		}
		if from.keys == nil {
			from.keys = map[string]*place{}
		}
		if from.keys[name] == nil {
			from.keys[name] = &place{line: line, depth: from.depth + 1}
		}
		from = from.keys[name]
	}
	return from, line
}

func (l *locator) keyValue(table *place, node *unstable.Node) {
	at, _ := l.descend(table, node)
	l.contents(at, node.Value())
}

func (l *locator) contents(at *place, node *unstable.Node) {
	for children := node.Children(); children.Next(); {
		child := children.Node()
		if node.Kind == unstable.InlineTable {
			l.keyValue(at, child)
			continue
		}
		first := child // an array has no position but that of what it starts with
		for first.Kind == unstable.Array && first.Child() != nil {
			first = first.Child()
		}
		item := &place{line: max(at.line, l.line(first)), depth: at.depth}
		at.items = append(at.items, item)
		l.contents(item, child)
	}
}
