// Package window opens a window with a device that draws in it, and runs a frame loop.
//
// Call [Open], [Window.Run] and [Window.Close] from the goroutine of main, because desktops serve a
// program only on its first thread. A program has one window at a time.
//
// The window is GLFW's, and this is the only package of Multum that uses cgo.
// Without cgo it still builds, and Open returns [ErrUnavailable].
package window
