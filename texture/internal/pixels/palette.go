package pixels

// Palette holds a texel for each index.
type Palette struct {
	Entries [256][4]byte
	Size    int // of a texel: 1, 2 or 4 bytes
}

// GrayRamp returns the palette of gray values of 1 to 8 bits.
func GrayRamp(depth int) *Palette {
	p := &Palette{Size: 1}
	for i := range 1 << depth {
		p.Entries[i] = [4]byte{byte(i * 255 / (1<<depth - 1)), 0xff}
	}
	return p
}

// Expand fills texels from indices of 1, 2, 4 or 8 bits, packed from the highest bit down.
func (p *Palette) Expand(texels, indices []byte, depth int) {
	if depth == 8 && p.Size == 4 {
		for x, index := range indices[:len(texels)/4] {
			*(*[4]byte)(texels[4*x:]) = p.Entries[index]
		}
		return
	}
	mask := byte(1<<depth - 1)
	for bit := 0; len(texels) > 0; bit, texels = bit+depth, texels[p.Size:] {
		entry := &p.Entries[indices[bit>>3]>>((8-depth-bit)&7)&mask]
		for i := range p.Size {
			texels[i] = entry[i]
		}
	}
}
