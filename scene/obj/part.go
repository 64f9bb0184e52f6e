package obj

import (
	"iter"
	"slices"

	"github.com/multum/multum/scene"
)

// A corner holds an index into each of the model's lists, or absent.
type corner [3]int32

const (
	positionList = iota
	uvList
	normalList

	absent = -1
)

// element is a face, a line or a run of points.
type element struct {
	corners   int32
	smoothing uint32 // the group; 0 is flat
}

// run is elements in a row that are alike.
type run struct {
	element
	count int
}

type partKey struct {
	object, material string
	topology         scene.Topology
}

// part is what becomes one primitive. It is laid out so that a scan takes no more room than its indices.
type part struct {
	partKey
	surface  *scene.Material
	lists    [3][]uint32 // the corners' indices; a list ends with the last corner that has one
	runs     []run
	elements int
}

// add appends an element. Most is about how many more corners the part may get.
func (p *part) add(corners []corner, smoothing uint32, most int) {
	for _, c := range corners {
		at := len(p.lists[positionList])
		p.lists[positionList] = append(withRoom(p.lists[positionList], most), uint32(c[positionList]))
		for list := uvList; list <= normalList; list++ {
			for c[list] != absent && len(p.lists[list]) <= at {
				p.lists[list] = append(withRoom(p.lists[list], most), 1<<32+absent)
			}
			if c[list] != absent {
				p.lists[list][at] = uint32(c[list])
			}
		}
	}
	if e := (element{int32(len(corners)), smoothing}); len(p.runs) == 0 || p.runs[len(p.runs)-1].element != e {
		p.runs = append(p.runs, run{element: e})
	}
	p.runs[len(p.runs)-1].count++
	p.elements++
}

// withRoom grows a long list in a few large steps, but by no more than most. By small ones a scan would leave
// several times its size as garbage, whereas room that is never used costs no memory.
func withRoom[T any](list []T, most int) []T {
	const long, growth = 1 << 16, 7
	if len(list) < cap(list) || len(list) < long {
		return list
	}
	return append(make([]T, 0, len(list)+min(growth*len(list), max(most, len(list)/4))), list...)
}

func (p *part) cornerCount() int { return len(p.lists[positionList]) }

// all yields each element of the part with its corners, which are good until the next.
func (p *part) all() iter.Seq2[element, []corner] {
	return func(yield func(element, []corner) bool) {
		var corners []corner
		at := 0
		for _, r := range p.runs {
			corners = slices.Grow(corners[:0], int(r.corners))[:r.corners]
			for range r.count {
				for k := range corners {
					corners[k] = corner{int32(p.lists[positionList][at]), p.index(uvList, at), p.index(normalList, at)}
					at++
				}
				if !yield(r.element, corners) {
					return
				}
			}
		}
	}
}

func (p *part) index(list, at int) int32 {
	if at < len(p.lists[list]) {
		return int32(p.lists[list][at])
	}
	return absent
}

// has reports whether any corner has an index into a list.
func (p *part) has(list int) bool {
	return slices.ContainsFunc(p.lists[list], func(index uint32) bool { return int32(index) != absent })
}

// isFaceted reports whether the part is only flat triangles. A flat polygon has one normal for all of its triangles.
func (p *part) isFaceted() bool {
	return p.topology == scene.Triangles && len(p.runs) == 1 && p.runs[0].element == element{corners: 3} && !p.has(normalList)
}
