package geom_test

import (
	"fmt"

	"github.com/multum/multum/geom"
)

func ExampleCompose() {
	turn := geom.AxisAngle(geom.Vec3{0, 0, 1}, geom.Radians(90))
	toWorld := geom.Compose(geom.Vec3{10, 1, 5}, turn, geom.Vec3{2, 2, 2})
	fmt.Printf("%.1f\n", toWorld.Point(geom.Vec3{1, 0, 0}))
	// Output: [10.0 3.0 5.0]
}
