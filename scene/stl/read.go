package stl

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"

	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene/internal/number"
	"github.com/multum/multum/scene/internal/origin"
)

// A binary file has 80 bytes of any text and a count. Each triangle has a normal, three corners and two spare bytes.
const headerBytes, triangleBytes, spareBytes = 84, 50, 2

// isText does not go by the word "solid", with which many binary files begin too.
func isText(in *assets.Stream) bool {
	const sample = 1024
	head := in.Peek(sample)
	if len(head) >= headerBytes && in.Remaining() == headerBytes+triangleBytes*statedCount(head) {
		return false
	}
	text := assets.Text(head)
	return firstFacet.Match(text) || !slices.ContainsFunc(text, func(b byte) bool { return b < '\t' })
}

var firstFacet = regexp.MustCompile(`(?i)\bfacet\s+normal\s[^\x00]*\bvertex\s`)

func statedCount(header []byte) int64 {
	return int64(binary.LittleEndian.Uint32(header[headerBytes-4:]))
}

func (m *model) readBinary(in *assets.Stream) error {
	header := in.Take(headerBytes)
	if len(header) < headerBytes {
		return fmt.Errorf("the file is cut off: it has %d of the %d bytes of its header", len(header), headerBytes)
	}
	stated, size := statedCount(header), in.Remaining()
	count := size / triangleBytes
	switch {
	case size == stated*triangleBytes, size == stated*triangleBytes-spareBytes:
		count = stated
	case size%triangleBytes == 0 || stated == 0:
		m.warnf("its header counts %d triangles, but it has %d; using those", stated, count)
	case stated > count:
		return fmt.Errorf("the file is cut off, or is not STL: it has %d of its %d triangles", count, stated)
	default:
		count = stated
		m.warnf("the %d bytes after its triangles are ignored", size-stated*triangleBytes)
	}
	m.indices = memory.Room[uint32](int(3 * count))
	m.reserve(int(count/2 + count/16)) // a closed surface has a vertex for every two triangles
	m.addRecords(in, count)
	return nil
}

// is reports whether word is a lower-case keyword, in any case.
func is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && (string(word) == keyword || bytes.EqualFold(word, []byte(keyword)))
}

var facetStart = regexp.MustCompile(`(?i)\sfacet\s+normal\s`)

// readText heeds only the words that matter, so that it takes any layout. Normals follow from the corners.
func (m *model) readText(in *assets.Stream) error {
	var corners []origin.Point
	inFacet, inSolid, needed := false, false, 0 // needed counts the numbers that the last corner lacks
	in.StartText()
	for line := in.Line(); line != nil; line = in.Line() {
		for word := line.Next(); len(word) > 0; word = line.Next() {
			switch {
			case needed > 0:
				value, ok := number.Parse(word)
				if !ok && (in.Ended || len(line) > 0) {
					return fmt.Errorf("line %d: %.20q is not a number", in.Lines, word)
				}
				corners[len(corners)-1][3-needed], needed = value, needed-1
			case is(word, "vertex"):
				corners, needed, inFacet, inSolid = append(corners, origin.Point{}), 3, true, true
			case is(word, "endloop"), is(word, "facet"), is(word, "endfacet"):
				m.addFacet(corners)
				corners, inFacet = corners[:0], !is(word, "endfacet")
			case is(word, "solid"), is(word, "endsolid"):
				m.addFacet(corners)
				corners, inFacet, inSolid = corners[:0], false, is(word, "solid")
				end := len(line)
				if at := facetStart.FindIndex(line); at != nil {
					end = at[0]
				}
				if inSolid {
					m.startSolid(line[:end].Name())
				}
				line = line[end:]
			case inSolid && !in.Ended && len(line) == 0 && !bytes.HasPrefix(word, []byte("end")):
				inFacet = true // the start of a word
			}
		}
	}
	switch {
	case inFacet:
		return fmt.Errorf("line %d: the file is cut off in a facet", in.Lines)
	case inSolid && len(m.indices) > 0:
		m.warnf("it does not end with endsolid; using the %d triangles that it has", len(m.indices)/3)
	}
	return nil
}

// addFacet takes a facet of more than three corners to be convex.
func (m *model) addFacet(corners []origin.Point) {
	if len(corners) == 1 || len(corners) == 2 {
		m.warnf("facets with too few vertices are left out")
	}
	for i := 2; i < len(corners); i++ {
		m.addTriangle(&corners[0], &corners[i-1], &corners[i])
	}
}
