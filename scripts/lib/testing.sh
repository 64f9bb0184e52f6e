# shellcheck shell=bash disable=SC2154 # tally.sh sets scratch
# Ways to run tests and add their verdicts to the tally. Source packages.sh and tally.sh first.

# Any of these would take the tests off the driver under test.
unset MULTUM_DEVICE VK_DRIVER_FILES

# share_test_cache --empty|--keep has the tests that follow share compiled shaders and prefiltered skies.
# The folder is outside the checkout, or the go command would take its changes for a reason to test again.
share_test_cache() {
	MULTUM_TEST_CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/multum-tests/$(cksum <<<"$PWD" | cut -d ' ' -f 1)
	export MULTUM_TEST_CACHE
	[[ $1 == --keep ]] || rm -rf "$MULTUM_TEST_CACHE"
	mkdir -p "$MULTUM_TEST_CACHE"
}

# Sets the array bazel to a command: the Bazel on the PATH if that is 7 or later, or else Debian 12's, or else nothing.
choose_bazel() {
	bazel=()
	if [[ $(bazel --version 2>/dev/null) =~ bazel\ ([0-9]+)\. ]] && ((BASH_REMATCH[1] >= 7)); then
		bazel=(bazel)
	elif offers_bazel; then
		bazel=(/usr/bin/bazel --bazelrc=bazel/debian.bazelrc)
	fi
}

# lavapipe_manifest PREFIX prints the path of lavapipe's manifest.
lavapipe_manifest() {
	local manifest
	for manifest in "$1"/share/vulkan/icd.d/lvp_icd.{"$(uname -m)".json,json}; do
		if [[ -f $manifest ]]; then
			echo "$manifest"
			return
		fi
	done
	die "There is no lavapipe driver in $1. Debian's package is mesa-vulkan-drivers, and conda-forge's is mesa-lavapipe."
}

# bazel_tests MANIFEST [FLAG...] runs every Bazel test on one driver. Call share_test_cache first.
bazel_tests() {
	local status=0 events=$scratch/events.json log
	: >"$events"
	# Results are not cached because Bazel does not track the drivers or the corpus.
	"${bazel[@]}" test //... --build_tests_only --keep_going --nocache_test_results --test_arg=-test.v --test_env=VK_ICD_FILENAMES="$1" "${@:2}" \
		--test_env=MULTUM_TEST_CACHE --sandbox_writable_path="$MULTUM_TEST_CACHE" \
		--show_progress_rate_limit="$([[ -t 2 ]] && echo 0.2 || echo 30)" --build_event_json_file="$events" || status=$?
	# The event file names this run's logs; bazel-testlogs also holds those of earlier runs.
	grep -o '"file://[^"]*/test\.log"' "$events" | sort -u | sed 's|^"file://||; s|"$||' |
		while read -r log; do tally_verdicts <"$log"; done
	return "$status"
}

# go_tests MANIFEST ARGUMENT... runs `go test` on one driver, and shows its whole output only after a failure.
# With reuse_results set, the go command may leave out a package that has passed before.
go_tests() {
	local manifest=$1 log
	log=$(mktemp -p "$scratch")
	shift
	local status=0 fresh=(-count=1)
	[[ -z ${reuse_results:-} ]] || fresh=()
	VK_ICD_FILENAMES=$manifest GOCACHE=$(go env GOCACHE) XDG_CACHE_HOME=${MULTUM_TEST_CACHE:-$scratch/cache} \
		go test -v "${fresh[@]}" -p 2 -timeout 20m "$@" 2>&1 | tee "$log" | { grep -aE '^(ok|FAIL)[[:space:]]' || true; } || status=$?
	tally_verdicts <"$log"
	((status == 0)) || grep -avE '^(=== | *--- PASS: |PASS$|ok |\? )' "$log"
	return "$status"
}
