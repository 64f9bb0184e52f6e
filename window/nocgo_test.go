//go:build !cgo

package window

import (
	"errors"
	"strings"
	"testing"
)

func TestOpenSaysThatItNeedsCgo(t *testing.T) {
	if _, err := Open(Options{}); !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), "needs cgo") {
		t.Errorf("got %v", err)
	}
}
