// Package docs embeds pages of the manual, so that tests can hold them to the code.
package docs

import _ "embed"

// SceneFiles is the reference of the scene file format.
//
//go:embed scene-files.md
var SceneFiles string
