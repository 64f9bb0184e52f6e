package vk

import "github.com/multum/multum/internal/driver/vkapi"

// NewValidatedInstance is for a test's own engine. Its function destroys the instance and returns what validation reported.
func NewValidatedInstance() (*vkapi.API, vkapi.Instance, func() error, error) {
	in, err := newInstance(true, nil)
	if err != nil {
		return nil, 0, nil, err
	}
	return in.api, in.handle, in.close, nil
}
