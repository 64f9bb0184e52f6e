package renderer

import (
	"testing"

	"github.com/multum/multum/internal/test/gputest"
)

func TestMain(m *testing.M) { gputest.ShareDevice(m) }
