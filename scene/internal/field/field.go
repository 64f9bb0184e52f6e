// Package field lets a check say which field is at fault, so that a scene file can name its line.
package field

import "fmt"

// Error is a fault in one field.
type Error struct {
	Key     string // as scene files spell it
	Problem string
}

func (e *Error) Error() string { return e.Key + " " + e.Problem }

// Errorf returns an [Error] whose problem continues a sentence that starts with the key.
func Errorf(key, format string, args ...any) error {
	return &Error{key, fmt.Sprintf(format, args...)}
}

// InItem is a fault in one item of a list.
type InItem struct {
	List  string // the list's key in scene files
	Index int
	Label string // the item, for people
	Err   error
}

func (e *InItem) Error() string { return e.Label + ": " + e.Err.Error() }

func (e *InItem) Unwrap() error { return e.Err }
