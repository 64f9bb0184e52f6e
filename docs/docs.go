// Package docs embeds the manual, so that tests can hold it to the code.
package docs

import "embed"

// Pages holds the manual's Markdown files. Their names may change.
//
//go:embed *.md
var Pages embed.FS
