package obj

import (
	"fmt"
	"slices"

	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene"
)

// dropAbsentAttributes forgets the texture coordinates and normals that faces name and the file lacks.
// Exporters write f 1/1/1 whatever they have.
func (p *parser) dropAbsentAttributes() error {
	for list, count := range p.counts() {
		highest := p.highest[list]
		if highest.count <= count {
			continue
		}
		fault := fmt.Errorf("line %d: %s %d does not exist: the file has %d", highest.line, listNames[list], highest.count, count)
		if list == positionList {
			if err := p.dropAbsentVertices(fault); err != nil {
				return err
			}
			continue
		}
		p.warn(fmt.Sprintf("%v; drawing the model without the missing %ss", fault, listNames[list]))
		for _, part := range p.parts {
			for i, index := range part.lists[list] {
				if int(int32(index)) >= count {
					part.lists[list][i] = 1<<32 + absent
				}
			}
		}
	}
	return nil
}

// dropAbsentVertices leaves out the few faces that name a vertex that the file lacks. If they are many, it has lost a part.
func (p *parser) dropAbsentVertices(fault error) error {
	const keptForEachDropped = 10
	if kept, dropped := p.dropElements(func(c corner) bool { return int(c[positionList]) >= len(p.points) }); kept < keptForEachDropped*dropped || kept == 0 {
		return fault
	}
	p.warn(fmt.Sprintf("%v; what uses such vertices is left out", fault))
	return nil
}

// dropElements removes the faces, lines and points that have a bad corner, and counts them and the others.
func (p *parser) dropElements(bad func(corner) bool) (kept, dropped int) {
	for _, whole := range p.parts {
		rest := part{partKey: whole.partKey}
		for e, corners := range whole.all() {
			if whole.topology == scene.Points {
				corners = slices.DeleteFunc(corners, bad)
			}
			if len(corners) == 0 || slices.ContainsFunc(corners, bad) {
				dropped++
				continue
			}
			rest.add(corners, e.smoothing, whole.cornerCount()-rest.cornerCount())
		}
		*whole, kept = rest, kept+rest.elements
	}
	p.parts = slices.DeleteFunc(p.parts, func(p *part) bool { return p.elements == 0 })
	return kept, dropped
}

// dropSpoiltElements removes what uses a vertex that is not finite. It is an error if that is everything.
func (p *parser) dropSpoiltElements() error {
	if p.spoilt == nil {
		return nil
	}
	if kept, _ := p.dropElements(func(c corner) bool { return !meshops.Finite(p.positions[c[positionList]]) }); kept == 0 {
		return fmt.Errorf("%w, and nothing can be drawn without such vertices", p.spoilt)
	}
	p.warn(fmt.Sprintf("%v; what uses such vertices is left out", p.spoilt))
	// The model is measured by all of its positions.
	sound := p.positions[slices.IndexFunc(p.positions, meshops.Finite)]
	for i, position := range p.positions {
		if !meshops.Finite(position) {
			p.positions[i] = sound
		}
	}
	return nil
}
