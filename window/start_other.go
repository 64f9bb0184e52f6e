//go:build cgo && (darwin || windows)

package window

import "github.com/go-gl/glfw/v3.3/glfw"

func startGLFW() error { return glfw.Init() }
