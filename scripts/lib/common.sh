# shellcheck shell=bash
# The start of every script: stops at errors and moves to the root of the checkout.
set -euo pipefail

say() { printf '%s\n' "$*" >&2; }

die() {
	say "$*"
	exit 1
}

if [[ -n ${MULTUM_CORPUS:-} ]]; then
	[[ -d $MULTUM_CORPUS ]] || die "MULTUM_CORPUS names $MULTUM_CORPUS, which is not a folder."
	MULTUM_CORPUS=$(cd "$MULTUM_CORPUS" && pwd) # tests run in other folders
fi

cd "$(dirname "${BASH_SOURCE[0]}")/../.."

command -v go >/dev/null || die "Go is not installed. Multum needs Go 1.26 or later: https://go.dev/dl/"

# Releases need -trimpath. Using it throughout lets them, copies of the tree and the tools share one build cache.
GOFLAGS=$(go env GOFLAGS)
[[ $GOFLAGS == *-trimpath* ]] || GOFLAGS="${GOFLAGS:+$GOFLAGS }-trimpath"
export GOFLAGS
