package memory

import (
	"fmt"
	"math/bits"
)

// InUnits writes a number of bytes as B, KiB, MiB, GiB or TiB.
func InUnits[T int | int64](bytes T) string {
	if bytes < 1<<10 {
		return fmt.Sprint(bytes, " B")
	}
	power := min((bits.Len64(uint64(bytes))-1)/10, 4)
	return fmt.Sprintf("%.1f %ciB", float64(bytes)/float64(int64(1)<<(10*power)), " KMGT"[power])
}
