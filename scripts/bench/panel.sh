#!/usr/bin/env bash
# Times a turn of the wheel over the side panel's node tree, with the layout of the next frame.
source "$(dirname "$0")/../lib/common.sh"

go test ./cmd/viewer/internal/panel -run '^$' -bench Scrolling -benchtime 5000x
