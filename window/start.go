//go:build cgo && !darwin && !windows

package window

/*
// These are in the binding's copy of GLFW. They are weak so that this package links before it meets that.
#define WEAK __attribute__((weak))
typedef void (*errorCallback)(int, const char *);
WEAK errorCallback glfwSetErrorCallback(errorCallback);
WEAK int glfwInit(void);
WEAK int glfwGetError(const char **);

static const char *start(void) {
	const char *cause = 0;
	errorCallback binding = glfwSetErrorCallback(0);
	if (!glfwInit() && !glfwGetError(&cause)) cause = "GLFW did not start";
	glfwSetErrorCallback(binding);
	return cause;
}
*/
import "C"

import (
	"errors"
	"os"
	"strings"
)

// startGLFW goes round the binding, whose Init writes to the global logger that there is no display, and returns no error.
func startGLFW() error {
	cause := C.GoString(C.start())
	if cause == "" {
		return nil
	}
	if strings.Contains(cause, "DISPLAY") && os.Getenv("WAYLAND_DISPLAY") != "" {
		cause = "Wayland needs Xwayland, or a build with -tags wayland"
	}
	return errors.New(cause)
}
