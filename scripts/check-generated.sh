#!/usr/bin/env bash
# Fails if `make generate` would change anything. It works on a copy, so the checkout stays as it is.
source "$(dirname "$0")/lib/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/current"
git ls-files -z --cached --others --exclude-standard |
	tar --create --null --files-from=- --ignore-failed-read | tar --extract --directory="$scratch/current"

cd "$scratch"
cp -R current generated
generated/scripts/generate.sh
diff --recursive --unified --new-file --exclude=.tools current generated || die "Generated files are stale: run 'make generate'."
