# shellcheck shell=bash disable=SC2034 # the scripts that source this file use the lists
# The Debian and Ubuntu packages that each job needs, and their installation.

window_packages=(gcc libc6-dev libgl-dev libx11-dev libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev libxxf86vm-dev)
windows_packages=(gcc-mingw-w64-x86-64-win32)
generator_packages=(gcc libc6-dev libvulkan-dev glslc spirv-tools)
bazel_packages=(bazel-bootstrap bazel-skylib bazel-platforms bazel-rules-java)
test_packages=(nginx-light libvulkan1 mesa-vulkan-drivers vulkan-validationlayers xvfb xauth xdotool git "${window_packages[@]}")
rival_packages=(astcenc python3-numpy python3-pil g++ libdraco-dev libmeshoptimizer-dev openimageio-tools libfilament-tools f3d hyperfine time xvfb xauth)

windows_compiler=x86_64-w64-mingw32-gcc
swiftshader_manifest=/usr/lib/chromium/vk_swiftshader_icd.json

# Prints the system's name and release, such as debian-12.
distribution() (
	# shellcheck source=/dev/null
	[[ ! -r /etc/os-release ]] || source /etc/os-release
	echo "${ID:-unknown}-${VERSION_ID:-}"
)

# Ubuntu's Chromium is a snap, so only Debian has a package with SwiftShader.
offers_swiftshader() { [[ $(distribution) == debian-* ]]; }

# WORKSPACE is patched for, and tested with, this one build of Bazel.
offers_bazel() { [[ $(distribution) == debian-12 && $(uname -m) == x86_64 ]]; }

# Installs those of the named packages that are missing. Without apt it can only list them.
install_packages() {
	if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
		say "This system has no apt. If the next step fails, install its equivalents of: $*"
		return
	fi
	local package missing=()
	for package in $(printf '%s\n' "$@" | sort -u); do
		[[ $(dpkg-query --show --showformat='${db:Status-Abbrev}' "$package" 2>/dev/null) == *[ih]i\ * ]] || missing+=("$package")
	done
	((${#missing[@]})) || return 0

	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
	if [[ $(id -u) != 0 ]]; then
		command -v sudo >/dev/null || die "Packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}"
		apt=(sudo "${apt[@]}")
		say "Installing with sudo apt-get: ${missing[*]}"
	else
		say "Installing with apt-get: ${missing[*]}"
	fi
	"${apt[@]}" update >&2 || say "Could not refresh every package list; trying with the lists at hand."
	"${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null || die "Could not install: ${missing[*]}"
}

has_vulkan_driver() {
	[[ -n ${VK_ICD_FILENAMES:-}${VK_DRIVER_FILES:-} ]] ||
		compgen -G '/usr/share/vulkan/icd.d/*.json' >/dev/null ||
		compgen -G '/etc/vulkan/icd.d/*.json' >/dev/null
}

# Installs the Vulkan loader, Mesa's drivers unless there is a driver already, and the named packages.
install_vulkan_and() {
	has_vulkan_driver || set -- mesa-vulkan-drivers "$@"
	install_packages libvulkan1 "$@"
}
