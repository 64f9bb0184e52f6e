"""Measures texbake's block encoders, through decoders that are not Multum's.

Usage: rivals.py TEXBAKE CORPUS SCRATCH PLOT.svg
"""

import json
import os
import resource
import struct
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from PIL import Image
from plot import Series, draw

FILES = {
    "rock": "materials/Rock058/albedo.jpg",
    "coast": "materials/coast_sand_rocks_02/coast_sand_rocks_02_diff_1k.jpg",
    "bottle": "gltf/WaterBottle/WaterBottle_baseColor.png",
    "avocado": "gltf/Avocado/Avocado_baseColor.png",
    "tree": "materials/foliage/tree.png",
    "rough": "materials/Rock058/roughness.jpg",
    "coast_n": "materials/coast_sand_rocks_02/coast_sand_rocks_02_nor_gl_1k.jpg",
}
SKIES = ["sky", "sunrise"]
ATLAS = "gltf/MaterialsVariantsShoe/diffuseBeach.jpg"
COLOR = ["rock", "coast", "bottle", "avocado"]
QUALITIES = ["fast", "normal", "best"]
SIDE = 512

# No distribution packages these, so they were built and measured once: on the same images and kind of machine, without reading a file.
RECORDED = [
    Series("bc7e, BC7 (recorded)", [("ultrafast", 0.03, 51.06), ("basic", 0.9, 52.67), ("veryslow", 2.9, 53.05)], True),
    Series("Intel ISPC, BC7 (recorded)", [("basic", 1.3, 52.52)], True),
]

TEXBAKE, CORPUS, SCRATCH, PLOT = (Path(arg).resolve() for arg in sys.argv[1:])


def run(*command: str | Path, cache: str = "cache") -> tuple[float, str]:
    """Returns the CPU seconds of all of a command's threads, and what it printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = {**os.environ, "XDG_CACHE_HOME": str(SCRATCH / cache)}
    printed = subprocess.run(command, cwd=SCRATCH, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, printed


def psnr(first: str, second: str, channels: int) -> float:
    a, b = (np.asarray(Image.open(SCRATCH / name).convert("RGBA"), float)[..., :channels] for name in (first, second))
    return float(10 * np.log10(255**2 / np.mean((a - b) ** 2)))


def log_error(first: str, second: str) -> float:
    def logs(name: str) -> Any:
        rows = [line.split(":")[1].split()[:3] for line in run("oiiotool", "--dumpdata", name)[1].splitlines() if "Pixel (" in line]
        return np.log2(np.array(rows, float) + 1 / 256)

    return float(np.sqrt(np.mean((logs(first) - logs(second)) ** 2)))


def decode_astc(name: str) -> str:
    """Has astcenc decode a file, or the one level of a KTX2 file, which is its end."""
    if name.endswith(".ktx2"):
        sizes = b"".join(struct.pack("<I", size)[:3] for size in (SIDE, SIDE, 1))
        (SCRATCH / "out.astc").write_bytes(b"\x13\xab\xa1\x5c\x04\x04\x01" + sizes + (SCRATCH / name).read_bytes()[-SIDE * SIDE :])
    run("astcenc", "-dl", "out.astc", "out.png")
    return "out.png"


def encode(encoder: str, quality: str, source: str) -> tuple[float, str, str]:
    """Returns the time, the file written and what was printed."""
    if encoder == "astcenc":
        return run("astcenc", "-cl", source, "out.astc", "4x4", "-" + quality)[0], "out.astc", ""
    output = "out.ktx2" if "astc" in encoder else "out.dds"
    seconds, printed = run(TEXBAKE, "mips", source, "-o", output, "--kind=data", "--levels=1", "--json", "--format", encoder, "--quality", quality)
    return seconds, output, printed


def measure(encoder: str, quality: str, names: list[str]) -> tuple[str, float, float]:
    """Prints a row, and returns the setting with its mean time and error."""
    tiny = "tiny-" + names[0] + (".exr" if encoder == "bc6h" else ".png")
    encode(encoder, "fast", tiny.removeprefix("tiny-"))  # a larger picture needs more mip kernels
    start = min(encode(encoder, quality, tiny)[0] for _ in range(2))  # the first run fills the caches
    times, errors = [], []
    for name in names:
        source = name + Path(tiny).suffix
        seconds, output, printed = encode(encoder, quality, source)
        times.append((seconds - start) / SIDE**2 * 1e6)
        if encoder == "bc6h":
            errors.append(log_error(source, output))
        elif encoder == "uastc":  # Debian has no decoder
            errors.append(json.loads(printed)["textures"][0]["psnr_db"])
        else:
            channels = {"bc4": 1, "bc5": 2}.get(encoder, 4 if name == "tree" else 3)
            errors.append(psnr(source, decode_astc(output) if "astc" in encoder else output, channels))
    listed = ", ".join(f"{name} {error:.4g}" for name, error in zip(names, errors))
    print(f"{encoder} {quality}: {listed}; mean {mean(errors):.4g}; {mean(times):.2f} s/MP", flush=True)
    return quality, max(mean(times), 0.01), mean(errors)


def race(name: str, picture: Any) -> None:
    """Times whole processes with empty caches, in turns, and prints the best of each."""
    picture.save(SCRATCH / "large.png", compress_level=1)
    ours, rival = [], []
    for _ in range(int(os.environ.get("RUNS", "2"))):
        with tempfile.TemporaryDirectory() as empty:
            ours.append(run(TEXBAKE, "mips", "large.png", "-o", "out.dds", "--format=bc7", cache=empty)[0])
        rival.append(encode("astcenc", "medium", "large.png")[0])
    print(f"{name}: texbake {min(ours):.1f} s, {psnr('large.png', 'out.dds', 3):.2f} dB; "
          f"astcenc {min(rival):.1f} s, {psnr('large.png', decode_astc('out.astc'), 3):.2f} dB", flush=True)


def main() -> None:
    for name, path in FILES.items():
        corner = Image.open(CORPUS / path).crop((0, 0, SIDE, SIDE))
        corner.save(SCRATCH / f"{name}.png", compress_level=1)
        corner.resize((8, 8)).save(SCRATCH / f"tiny-{name}.png")
    for name in SKIES:
        run("oiiotool", CORPUS / f"environments/{name}.hdr", "--cut", f"{SIDE}x{SIDE}+0+0", "-d", "half", "-o", f"{name}.exr",
            "--resize", "8x8", "-o", f"tiny-{name}.exr")

    plotted = [Series(f"texbake, {name.upper()}", [measure(name, q, COLOR) for q in QUALITIES]) for name in ("bc7", "astc", "uastc")]
    plotted.append(Series("astcenc, ASTC", [measure("astcenc", q, COLOR) for q in ("fast", "medium")]))
    PLOT.write_text(draw(plotted + RECORDED))
    for encoder, names in (("bc7", ["tree"]), ("bc1", COLOR), ("bc3", ["tree"]), ("bc4", ["rough"]), ("bc5", ["coast_n"]), ("bc6h", SKIES)):
        for quality in QUALITIES:
            measure(encoder, quality, names)

    rock, coast = (Image.open(CORPUS / FILES[name]) for name in ("rock", "coast"))
    tiled = Image.new("RGB", (2048, 2048))
    for i, tile in enumerate((rock, coast, coast, rock)):
        tiled.paste(tile, (i % 2 * 1024, i // 2 * 1024))
    race("photographs, tiled", tiled)
    race("a photograph, enlarged", rock.resize((2048, 2048), Image.LANCZOS))
    race("a model's atlas", Image.open(CORPUS / ATLAS))


main()
