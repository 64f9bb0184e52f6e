package volume

import (
	"math"
	"slices"
	"strconv"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// voxPalette is a file's colours and materials. Entry 0 is empty space.
type voxPalette struct {
	materials [256]scene.VoxelMaterial
	glow      [256]float32 // in units of the colour, which may come later in the file
	cloud     [256]bool

	transmission [256]float32
}

func voxColor(r, g, b byte) geom.Vec3 {
	return geom.Vec3{texture.DecodeSRGB(float32(r) / 255), texture.DecodeSRGB(float32(g) / 255), texture.DecodeSRGB(float32(b) / 255)}
}

// defaultVoxPalette is a cube of six steps a side without its black, and then ramps of red, green, blue and grey.
func defaultVoxPalette() (p voxPalette) {
	for i := range 215 {
		p.materials[1+i].BaseColor = voxColor(byte(255-51*(i/36)), byte(255-51*(i/6%6)), byte(255-51*(i%6)))
	}
	for i, v := range []byte{0xee, 0xdd, 0xbb, 0xaa, 0x88, 0x77, 0x55, 0x44, 0x22, 0x11} {
		for ramp, color := range []geom.Vec3{voxColor(v, 0, 0), voxColor(0, v, 0), voxColor(0, 0, v), voxColor(v, v, v)} {
			p.materials[216+10*ramp+i].BaseColor = color
		}
	}
	for i := range p.materials {
		p.materials[i].Roughness = 1
	}
	return p
}

func (p *voxPalette) readColors(in *voxBytes) {
	for i := 1; i < len(p.materials) && len(in.rest) >= 4; i++ {
		rgba := in.take(4)
		p.materials[i].BaseColor = voxColor(rgba[0], rgba[1], rgba[2])
	}
}

// readMaterial reads a MATL chunk. Older files have a _weight where newer ones name what it is of.
func (p *voxPalette) readMaterial(in *voxBytes) {
	id, entries := in.int(), in.dictionary()
	number := func(most float64, keys ...string) float32 {
		for _, key := range keys {
			if v, err := strconv.ParseFloat(entries[key], 32); err == nil && v >= 0 {
				return float32(min(v, most))
			}
		}
		return 0
	}
	kind := entries["_type"]
	weight := number(1, map[string]string{"_blend": "_metal"}[kind], kind, "_weight")
	transmission := number(1, "_trans", "_alpha", map[string]string{"_glass": "_weight"}[kind])
	p.set(id, kind, weight, transmission, number(1, "_rough"), number(4, "_flux"))
}

// readOldMaterial reads a MATT chunk, which has a value for each of some bits.
func (p *voxPalette) readOldMaterial(in *voxBytes) {
	fraction := func() float32 {
		if v := math.Float32frombits(uint32(in.int())); v > 0 {
			return min(v, 1)
		}
		return 0
	}
	const roughness, power = 1, 5
	id, kind, weight, given := in.int(), in.int(), fraction(), in.int()
	var values [power + 1]float32
	for bit := range values {
		if given>>bit&1 != 0 {
			values[bit] = fraction()
		}
	}
	p.set(id, map[int]string{1: "_metal", 2: "_glass", 3: "_emit"}[kind], weight, weight, values[roughness], 4*values[power])
}

// set takes each step of an emitter's power to double its light.
func (p *voxPalette) set(id int, kind string, weight, transmission, roughness, power float32) {
	if id < 1 || id >= len(p.materials) {
		return
	}
	switch m := &p.materials[id]; kind {
	case "_metal":
		m.Metallic, m.Roughness = weight, roughness
	case "_blend":
		m.Metallic, m.Roughness, p.transmission[id] = weight, roughness, transmission
	case "_emit":
		p.glow[id] = weight * float32(math.Exp2(float64(power)))
	case "_glass":
		m.Roughness, p.transmission[id] = roughness, transmission
	case "_media":
		p.cloud[id] = true
	}
}

func (p *voxPalette) finish() {
	for i, glow := range p.glow {
		p.materials[i].Emissive = p.materials[i].BaseColor.Scale(glow)
	}
}

func (p *voxPalette) hasCloud(voxels []scene.Voxel) bool {
	return slices.ContainsFunc(voxels, func(v scene.Voxel) bool { return p.cloud[v.Material] })
}
