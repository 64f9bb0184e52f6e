package mapname

import (
	"io/fs"
	"iter"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
)

// Identify returns what a file is for, by its name, the names beside it and its texels.
func Identify(path string, t *texture.Texture) Name { return IdentifyIn(nil, path, t) }

// IdentifyIn is [Identify] for a file of source, unless that is nil.
func IdentifyIn(source fs.FS, path string, t *texture.Texture) Name {
	n, _ := Folders{}.nameIn(source, path).Check(t)
	return n
}

// InDoubt reports whether the texels may change what the file is taken for. See [Name.Check].
func (n Name) InDoubt() bool {
	return n.Role == Unknown || n.weak || n.Role == Bump || n.term == "mask" || n.term == "m"
}

// Check returns n as the file's texels correct it, and what the answer rests on. The role of a plain picture stays Unknown.
func (n Name) Check(t *texture.Texture) (checked Name, reason string) {
	const byName, byContent = "by its name", "by its content"
	switch {
	case t.Tags.Normals != 0 && !n.Role.IsNormal():
		return n.as(Normal), "by its header"
	case n.Role.IsNormal() && isGray(t) && !mayBeNormals(t):
		return n.as(Bump), "named as a normal map, but gray"
	case n.Role.IsNormal() && !mayBeNormals(t):
		return n.as(OtherData), "named as a normal map, but its texels are not directions"
	case (n.Role == Unknown || n.Role == Bump) && looksLikeNormals(t):
		return n.as(Normal), byContent
	case n.Role == Unknown:
		return n.checkFormat(t)
	case !n.InDoubt() || !HasColor(t):
		return n, byName
	case n.weak:
		return n.as(BaseColor), "it has colour"
	case n.Role != Bump && HasAlpha(t):
		return n.packed(layouts["maskmap"]), "a mask with colour and alpha, as Unity packs it"
	}
	return n.as(OtherData), "several masks, in an order that the name does not tell"
}

func (n Name) checkFormat(t *texture.Texture) (checked Name, reason string) {
	switch {
	case t.Format.Channels() == 2 && !t.Gray:
		return n.as(OtherData), "it has two channels"
	case t.Format.Channels() == 1 && !t.Format.IsCompressed() && t.Format.PlaneBytes(1, 1) > 1:
		return n.as(OtherData), "it is one channel of more than 8 bits"
	}
	return n, "nothing says otherwise"
}

const sampleCount = 1024

// places yields texels that are spread evenly over a texture.
func places(t *texture.Texture) iter.Seq[[3]int] {
	return func(yield func([3]int) bool) {
		for i := range sampleCount {
			// The golden ratio keeps the samples off any pattern's period.
			_, across := math.Modf(float64(i) * math.Phi)
			if !yield([3]int{int(across * float64(t.Width)), i * t.Height / sampleCount, i % t.Planes()}) {
				return
			}
		}
	}
}

// share returns the part of a texture's stored values that pass a test: 0, if they are in blocks.
func share(t *texture.Texture, test func(geom.Vec4) bool) (part float64) {
	if t.Format.IsCompressed() {
		return 0
	}
	stored := t.WithSRGB(false)
	for at := range places(t) {
		if test(stored.At(0, at[2], at[0], at[1])) {
			part += 1.0 / sampleCount
		}
	}
	return part
}

// tinted allows for the noise of JPEG.
func tinted(v geom.Vec4) bool { return max(v[0], v[1], v[2])-min(v[0], v[1], v[2]) > 0.03 }

// HasColor reports whether a texture is not gray. It does not count a value that is stored in red alone.
func HasColor(t *texture.Texture) bool {
	return t.Format.Channels() > 2 && share(t, func(v geom.Vec4) bool { return tinted(v) && v[1]+v[2] > 0 }) > 0.05
}

func isGray(t *texture.Texture) bool {
	return t.Gray || t.Format.Channels() == 1
}

// HasAlpha reports whether a fair part of a texture is not opaque.
func HasAlpha(t *texture.Texture) bool {
	return share(t, func(v geom.Vec4) bool { return v[3] < 0.99 }) > 0.05
}
