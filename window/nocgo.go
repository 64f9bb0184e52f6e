//go:build !cgo

package window

import "errors"

func openDesktop(*inbox, int, int) (desktop, error) {
	return nil, errors.New("that needs cgo, and this program was built without it (CGO_ENABLED=0)")
}
