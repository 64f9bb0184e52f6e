package vk

import (
	"errors"

	"github.com/multum/multum/internal/vkapi"
)

func hasResult(err error, result int32) bool {
	failure, ok := errors.AsType[vkapi.Error](err)
	return ok && failure.Result == result
}
