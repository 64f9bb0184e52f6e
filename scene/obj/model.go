package obj

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/number"
	"github.com/multum/multum/scene/internal/origin"
)

// maxParts bounds the pairs of object and material, each of which costs a draw.
const maxParts = 1 << 18

// A scan takes about so many bytes for a vertex and for a corner, or more.
const vertexBytes, cornerBytes = 24, 7

var listNames = [...]string{positionList: "vertex", uvList: "texture coordinate", normalList: "normal"}

// model is an OBJ file as it is written.
type model struct {
	origin    origin.Point
	positions []geom.Vec3 // from the origin
	colors    []geom.Vec3 // of the first positions; noColor where one has none
	uvs       []geom.Vec2
	normals   []geom.Vec3
	parts     []*part
	libraries []string
}

var noColor = geom.Vec3{-1, -1, -1}

type parser struct {
	model
	points []origin.Point
	warn   func(message string)
	warned map[string]bool
	line   int

	state     partKey
	smoothing uint32
	current   *part
	byKey     map[partKey]*part
	corners   []corner // of the last element
	unread    int      // about how many bytes are left

	// A face may come before its vertices, so the highest index of each list is checked at the end.
	highest [3]struct{ count, line int }
	spoilt  error // names the first vertex that is not finite
}

// read takes the statements of a file.
func (p *parser) read(in *assets.Stream) error {
	in.StartText()
	for before := 0; in.Remaining() > 0; {
		text := assets.Text(nextBlock(in))
		if bytes.IndexByte(text, 0) >= 0 {
			return errors.New("it is binary, not an OBJ model")
		}
		p.unread = len(text) + int(in.Remaining())
		for line, statement := range statements(text) {
			p.line = before + line
			if err := p.statement(statement); err != nil {
				return fmt.Errorf("line %d: %w", p.line, err)
			}
		}
		before += bytes.Count(text, []byte("\n"))
	}
	return nil
}

func parseModel(in *assets.Stream, warn func(string)) (*model, error) {
	p := &parser{warn: warn, warned: map[string]bool{}, byKey: map[partKey]*part{}}
	if err := p.read(in); err != nil {
		return nil, err
	}
	if err := p.dropAbsentAttributes(); err != nil {
		return nil, err
	}
	if len(p.points) == 0 {
		return nil, errors.New("it is not an OBJ model, or is an empty one: it has no vertices")
	}
	p.positions, p.origin = origin.Shift(p.points)
	if len(p.parts) == 0 {
		cloud := &part{partKey: partKey{topology: scene.Points}, runs: []run{{element{corners: int32(len(p.positions))}, 1}}, elements: 1}
		cloud.lists[positionList] = meshops.Sequence(len(p.positions))
		p.parts = append(p.parts, cloud)
	}
	err := p.dropSpoiltElements()
	return new(p.model), err
}

func (p *parser) counts() [3]int {
	return [...]int{positionList: len(p.points), uvList: len(p.uvs), normalList: len(p.normals)}
}

// warnOnce reports a kind of fault at the first line that has it, if the file is a model at all.
func (p *parser) warnOnce(message string) {
	const mostKinds = 8
	if len(p.points) > 0 && len(p.warned) < mostKinds && !p.warned[message] {
		p.warned[message] = true
		p.warn(fmt.Sprintf("line %d: %s", p.line, message))
	}
}

func (p *parser) statement(w words) error {
	switch keyword := w.next(); string(keyword) {
	case "v":
		return p.vertex(w)
	case "vt":
		var uv geom.Vec2
		err := p.attribute(w, uv[:], 1)
		p.uvs = append(p.uvs, geom.Vec2{uv[0], 1 - uv[1]}) // OBJ's origin is at the bottom
		return err
	case "vn":
		var normal geom.Vec3
		err := p.attribute(w, normal[:], 3)
		p.normals = append(p.normals, normal.Normalize())
		return err
	case "f", "fo":
		return p.element(w, scene.Triangles, 3)
	case "l":
		return p.element(w, scene.Lines, 2)
	case "p":
		return p.element(w, scene.Points, 1)
	case "o":
		p.state.object, p.current = w.name(), nil
	case "usemtl":
		p.state.material, p.current = w.name(), nil
	case "mtllib":
		p.libraries = append(p.libraries, w.name())
	case "s":
		word := w.next()
		group, _ := strconv.ParseUint(string(word), 10, 32) // "off" is 0
		if p.smoothing = uint32(group); bytes.EqualFold(word, []byte("on")) {
			p.smoothing = 1
		}
	case "cstype", "curv", "curv2", "surf":
		p.warnOnce("curves and free-form surfaces are left out: export them as polygons")
	case "", "g", "mg", "vp", "deg", "bmat", "step", "parm", "trim", "hole", "scrv", "sp", "end", "con",
		"bevel", "c_interp", "d_interp", "lod", "maplib", "usemap", "shadow_obj", "trace_obj", "ctech", "stech":
	default:
		if lower := bytes.ToLower(keyword); !bytes.Equal(lower, keyword) {
			return p.statement(append(lower, w...))
		}
		p.warnOnce(fmt.Sprintf("the statement %.20q is unknown, and is ignored", keyword))
	}
	return nil
}

// readNumbers fills as much of into as the statement has, which must be at least the required count.
func readNumbers[F float32 | float64](w words, into []F, required int) (int, error) {
	count := takeNumbers(&w, into)
	if count < len(into) {
		if word := w.next(); len(word) > 0 {
			return 0, fmt.Errorf("%.20q is not a number", word)
		}
	}
	if count < required {
		return 0, fmt.Errorf("it has %d of %d numbers; is the file cut off?", count, required)
	}
	return count, nil
}

func (p *parser) attribute(w words, into []float32, required int) error {
	_, err := readNumbers(w, into, required)
	if zeroNaNs(into) {
		p.warnOnce("normals and texture coordinates that are NaN or infinite are read as 0")
	}
	return err
}

// vertex reads x y z, perhaps with the weight of a curve or with a colour.
func (p *parser) vertex(w words) error {
	var values [6]float64
	count, err := readNumbers(w, values[:], 3)
	if err != nil {
		return err
	}
	if math.IsNaN(values[0]+values[1]+values[2]) && p.spoilt == nil {
		p.spoilt = fmt.Errorf("line %d: vertex %d is NaN or infinite", p.line, len(p.points)+1)
	}
	if count == len(values) {
		for len(p.colors) < len(p.points) {
			p.colors = append(p.colors, noColor)
		}
		color := origin.Round(origin.Point(values[3:]))
		zeroNaNs(color[:])
		p.colors = append(withRoom(p.colors, p.unread/vertexBytes), color.Max(geom.Vec3{}))
	}
	p.points = append(withRoom(p.points, p.unread/vertexBytes), origin.Point(values[:3]))
	return nil
}

func (p *parser) element(w words, topology scene.Topology, leastCorners int) error {
	if p.current == nil || p.current.topology != topology {
		p.state.topology = topology
		if p.current = p.byKey[p.state]; p.current == nil {
			p.current = &part{partKey: p.state}
			p.byKey[p.state] = p.current
		}
		if len(p.byKey) > maxParts {
			return fmt.Errorf("the objects and their materials are over the limit of %d: join them before exporting", maxParts)
		}
	}
	if err := p.readCorners(w); err != nil {
		return err
	}
	if len(p.corners) < leastCorners {
		p.warnOnce("faces and lines with too few vertices are left out")
		return nil
	}
	if p.current.elements == 0 {
		p.parts = append(p.parts, p.current)
	}
	p.current.add(p.corners, p.smoothing, p.unread/cornerBytes)
	return nil
}

func (p *parser) readCorners(w words) error {
	var plain bool
	if p.corners, plain = plainCorners(p.corners[:0], w); plain {
		for _, c := range p.corners {
			for list, index := range &c {
				if highest := &p.highest[list]; int(index) >= highest.count {
					highest.count, highest.line = int(index)+1, p.line
				}
			}
		}
		return nil
	}
	p.corners = p.corners[:0]
	for word := w.next(); len(word) > 0; word = w.next() {
		c, err := p.corner(word)
		if err != nil {
			return err
		}
		p.corners = append(p.corners, c)
	}
	return nil
}

// corner reads v, v/vt, v//vn or v/vt/vn.
func (p *parser) corner(word []byte) (corner, error) {
	c, rest := corner{absent, absent, absent}, word
	for list, count := range p.counts() {
		var field []byte
		field, rest, _ = bytes.Cut(rest, []byte("/"))
		if len(field) == 0 && list != positionList {
			continue
		}
		index, err := strconv.Atoi(string(field))
		if err != nil { // scripts write 3.0
			if value, ok := number.Parse(field); ok && value == math.Trunc(value) && math.Abs(value) <= math.MaxInt32 {
				index, err = int(value), nil
			}
		}
		switch {
		case err != nil || index > math.MaxInt32:
			return c, fmt.Errorf("%.40q does not hold the number of a %s", word, listNames[list])
		case index < -count && list != positionList:
			p.warnOnce(fmt.Sprintf("%ss that do not exist are left out", listNames[list]))
			index = 0
		case index < -count || index == 0 && list == positionList:
			return c, fmt.Errorf("%s %d does not exist: they count from 1, and there are %d so far", listNames[list], index, count)
		case index < 0:
			index += count + 1
		case index > p.highest[list].count:
			p.highest[list].count, p.highest[list].line = index, p.line
		}
		c[list] = int32(index - 1) // some exporters write 0 for absent
	}
	return c, nil
}
