package channel

import "github.com/multum/multum/geom"

// Luminance returns the one channel that stands for a linear colour, by the weights of ITU-R BT.709.
func Luminance(color geom.Vec3) float32 { return color.Dot(geom.Vec3{0.2126, 0.7152, 0.0722}) }
