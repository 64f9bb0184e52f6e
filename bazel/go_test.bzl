"""The go_test that Gazelle writes into this repository's BUILD files."""

load("@io_bazel_rules_go//go:def.bzl", _go_test = "go_test")

_PROGRAMS = ["//cmd/texbake", "//cmd/viewer"]

# The layers below Vulkan.
_BELOW_VULKAN = ("geom/", "internal/base/", "internal/content/", "scene/", "texture/")

# These are split, so that no core is left idle while one of them ends.
_SHARDS = {"compute": 2, "renderer": 4, "tests": 4}

def go_test(data = [], deps = [], tags = [], **kwargs):
    """rules_go's go_test, with the programs that testenv.Program finds, and the tag no_device where no driver can matter."""
    package = native.package_name()

    # A select() cannot be searched, but its text can.
    named = str(deps)
    if package.split("/")[0] in ("tests", "cmd") and '"//internal/test/testenv"' in named:
        data = data + _PROGRAMS
    if (package + "/").startswith(_BELOW_VULKAN) and '"//vk"' not in named and '"//internal/test/gputest"' not in named:
        tags = tags + ["no_device"]
    _go_test(data = data, deps = deps, tags = tags, shard_count = _SHARDS.get(package), **kwargs)
