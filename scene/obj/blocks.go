package obj

import (
	"bytes"

	"github.com/multum/multum/internal/content/assets"
)

const blockBytes = 128 << 10

// nextBlock takes some whole statements from a file, so that a scan's text is never all in memory.
func nextBlock(in *assets.Stream) []byte {
	for size := blockBytes; ; size *= 2 {
		block := in.Peek(size)
		if len(block) < size {
			return in.Take(size)
		}
		if end := afterLastNumber(block); end > 0 {
			return in.Take(end)
		}
	}
}

// afterLastNumber finds the end of the last line that ends in a digit and has no comment. No statement goes on from there.
func afterLastNumber(block []byte) int {
	for end := bytes.LastIndexByte(block, '\n'); end > 0; {
		start := bytes.LastIndexByte(block[:end], '\n')
		if line := bytes.TrimSpace(block[start+1 : end]); len(line) > 0 && line[len(line)-1]-'0' <= 9 && bytes.IndexByte(line, '#') < 0 {
			return end + 1
		}
		end = start
	}
	return 0
}

// plainCorners appends the corners of an element if it is written as nearly all are: with positive whole numbers, slashes and spaces.
func plainCorners(corners []corner, w words) (_ []corner, ok bool) {
	for at := 0; at < len(w); {
		if w[at] == ' ' {
			at++
			continue
		}
		var position, uv, normal int32
		if position, at = wholeNumber(w, at); at < len(w) && w[at] == '/' {
			if uv, at = wholeNumber(w, at+1); at < len(w) && w[at] == '/' {
				normal, at = wholeNumber(w, at+1)
			}
		}
		if position == 0 || at < len(w) && w[at] != ' ' {
			return corners, false
		}
		corners = append(corners, corner{})
		c := &corners[len(corners)-1]
		c[positionList], c[uvList], c[normalList] = position-1, uv-1, normal-1
	}
	return corners, true
}

// wholeNumber reads as many digits as are sure to fit, and returns where they end.
func wholeNumber(w words, at int) (value int32, end int) {
	const mostDigits = 9
	for end = at; end < min(len(w), at+mostDigits) && w[end]-'0' <= 9; end++ {
		value = 10*value + int32(w[end]-'0')
	}
	return value, end
}
