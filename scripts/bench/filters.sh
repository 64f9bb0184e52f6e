#!/usr/bin/env bash
# Measures each filter mode on each CPU driver.
source "$(dirname "$0")/../lib/common.sh"
source scripts/lib/packages.sh

"$BIN/viewer" bench --device llvmpipe
[[ ! -e $swiftshader_manifest ]] || VK_ICD_FILENAMES=$swiftshader_manifest "$BIN/viewer" bench
