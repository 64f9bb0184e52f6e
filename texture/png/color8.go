package png

import "encoding/binary"

// Most textures are 8-bit RGB or RGBA. For those, one pass both unfilters a row
// and puts it into the texture, a whole texel at a time.

// unfilterColor8 fills a row of RGBA texels from a filtered row with step bytes a
// texel, 3 or 4. It may read one byte beyond the row, which must have that capacity.
func unfilterColor8(filter byte, texels, above, row []byte, step int) {
	le := binary.LittleEndian
	above, row = above[:len(texels)], row[:len(row)+4-step]
	var opaque, left uint64
	if step == 3 {
		opaque = 0xff << 24
	}
	switch filter {
	case filterNone:
		for x, at := 0, 0; x < len(texels); x, at = x+4, at+step {
			le.PutUint32(texels[x:x+4], uint32(texelAt(row, at)|opaque))
		}
	case filterSub:
		for x, at := 0, 0; x < len(texels); x, at = x+4, at+step {
			left = addBytes(left, texelAt(row, at))
			le.PutUint32(texels[x:x+4], uint32(left|opaque))
		}
	case filterUp:
		for x, at := 0, 0; x < len(texels); x, at = x+4, at+step {
			le.PutUint32(texels[x:x+4], uint32(addBytes(texelAt(above, x), texelAt(row, at))|opaque))
		}
	case filterAverage:
		for x, at := 0, 0; x < len(texels); x, at = x+4, at+step {
			left = ((left+spread(texelAt(above, x)))>>1 + spread(texelAt(row, at))) & lowBytes
			le.PutUint32(texels[x:x+4], uint32(left|left>>24|opaque))
		}
	default:
		paethColor8(texels, above, row, step)
	}
}

func texelAt(data []byte, at int) uint64 { return uint64(binary.LittleEndian.Uint32(data[at : at+4])) }

const lowBytes = 0x00ff00ff00ff00ff

// spread gives each byte of a texel 16 bits, so that sums do not carry into the next.
func spread(texel uint64) uint64 { return (texel | texel<<24) & lowBytes }

func paethColor8(texels, above, row []byte, step int) {
	var r, g, b, a byte
	corner := new([4]byte)
	for x, at := 0, 0; x < len(texels); x, at = x+4, at+step {
		out, up, in := (*[4]byte)(texels[x:x+4]), (*[4]byte)(above[x:x+4]), (*[4]byte)(row[at:at+4])
		r = in[0] + byte(paeth(int32(r), int32(up[0]), int32(corner[0])))
		g = in[1] + byte(paeth(int32(g), int32(up[1]), int32(corner[1])))
		b = in[2] + byte(paeth(int32(b), int32(up[2]), int32(corner[2])))
		if step == 4 {
			a = in[3] + byte(paeth(int32(a), int32(up[3]), int32(corner[3])))
		} else {
			a = 0xff
		}
		out[0], out[1], out[2], out[3], corner = r, g, b, a, up
	}
}
