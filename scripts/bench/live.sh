#!/usr/bin/env bash
# Times the CPU's share of changes to a scene of 100,000 nodes, beside loading it again.
source "$(dirname "$0")/../lib/common.sh"

go test ./renderer -run '^$' -bench 'Update$' -benchtime "${RUNS:-41}x"
