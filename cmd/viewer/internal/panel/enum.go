package panel

import (
	"fmt"
	"strings"
)

// named is a constant whose name can be parsed.
type named[T any] interface {
	*T
	UnmarshalText(text []byte) error
}

type enumeration interface {
	~int
	fmt.Stringer
}

// Count returns how many values an enumeration has: 0, and those after it whose names parse.
func Count[T enumeration, P named[T]]() int {
	n := 1
	for P(new(T)).UnmarshalText([]byte(T(n).String())) == nil {
		n++
	}
	return n
}

// label is the name of a value, as the panel writes it.
func label[T enumeration](value T) string {
	switch name := value.String(); name {
	case "uv", "msaa", "ssaa2", "ssaa4":
		return strings.ToUpper(name)
	default:
		return sentence(strings.Replace(name, "color", "colour", 1))
	}
}
