"""Prints how long Blender's Cycles and the viewer's path tracer take to come equally near their own converged pictures.

Usage: blender -b --factory-startup -P equal_error.py -- VIEWER SKY.hdr FOLDER MODEL...
"""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import bpy
import numpy as np

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parent))
import compare  # noqa: E402

CONVERGED = 512
RIVAL_SAMPLES = 32
OWN_SAMPLES = [8, 16, 32, 64]

Render = Callable[[int], compare.Pixels]


@dataclass
class Run:
    seconds: float  # of CPU time
    picture: compare.Pixels


def timed(render: Render, samples: int) -> Run:
    before = sum(os.times()[:4])
    picture = render(samples)
    return Run(sum(os.times()[:4]) - before, picture)


def error(run: Run, converged: Run) -> float:
    """Returns the root mean square difference in codes over the model's pixels."""
    squares = (compare.aces_codes(run.picture) - compare.aces_codes(converged.picture)) ** 2
    return float(np.sqrt(squares[converged.picture[..., 3] > 0].mean()))


def seconds_a_sample(render: Render) -> tuple[float, Run]:
    """Returns what one more sample a pixel costs, with no loading or compiling, and the converged picture."""
    render(1)
    first, converged = timed(render, 1), timed(render, CONVERGED)
    return (converged.seconds - first.seconds) / (CONVERGED - 1), converged


def race(viewer: str, sky: str, folder: Path, model: str) -> None:
    stem = folder / Path(model).stem
    compare.set_up(model, sky)
    flags = [model, "--env", sky, "--renderer=path", *compare.frame_model()]

    def cycles(samples: int) -> compare.Pixels:
        bpy.context.scene.cycles.samples = samples
        return compare.cycles_picture(stem.with_suffix(f".cycles{samples}.exr"))

    def own(samples: int) -> compare.Pixels:
        return compare.viewer_picture(viewer, stem.with_suffix(f".path{samples}.exr"), [*flags, f"--samples={samples}"])

    rival_cost, rival_converged = seconds_a_sample(cycles)
    own_cost, own_converged = seconds_a_sample(own)
    aim = error(timed(cycles, RIVAL_SAMPLES), rival_converged)
    errors = [error(timed(own, samples), own_converged) for samples in OWN_SAMPLES]
    # Error falls as a power of the number of samples.
    samples = float(np.exp(np.polyval(np.polyfit(np.log(errors), np.log(OWN_SAMPLES), 1), np.log(aim))))
    rival_seconds, own_seconds = RIVAL_SAMPLES * rival_cost, samples * own_cost
    print(
        f"result: {stem.name:16} error {aim:.2f} codes: Cycles {RIVAL_SAMPLES} samples in {rival_seconds:.2f} s,",
        f"viewer {samples:.0f} in {own_seconds:.2f} s, which is {own_seconds / rival_seconds:.2f} times as long",
        flush=True,
    )


def main() -> None:
    viewer, sky, folder, *models = sys.argv[sys.argv.index("--") + 1 :]
    for model in models:
        race(viewer, sky, Path(folder), model)


main()
