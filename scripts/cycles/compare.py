"""Renders glTF models with Blender's Cycles and with the viewer, and prints how far they differ.

Usage: blender -b --factory-startup -P compare.py -- VIEWER SKY.hdr FOLDER MODEL...
"""

import math
import subprocess
import sys
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

np.bool = bool  # Blender 3.4 imports glTF with an alias that NumPy 1.24 removed

SIDE = 192
SAMPLES = 64
BLOCK = 4  # the side of the squares of pixels that are averaged, so that noise counts for little
FOV_DEGREES = 40
BACKGROUND_CODE = 128
COLUMNS = ["raster", "path", "path, matte"]

Pixels = Any  # an array of height × width × channels


def set_up(model: str, sky: str) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=model)
    scene = bpy.context.scene
    scene.world = bpy.data.worlds.new("sky")
    scene.world.use_nodes = True
    tree = scene.world.node_tree
    panorama = tree.nodes.new("ShaderNodeTexEnvironment")
    panorama.image = bpy.data.images.load(sky)
    tree.links.new(panorama.outputs["Color"], tree.nodes["Background"].inputs["Color"])
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.use_denoising = SAMPLES, False
    scene.cycles.use_adaptive_sampling = False
    scene.cycles.pixel_filter_type = "BOX"
    scene.render.film_transparent = True
    scene.render.resolution_x = scene.render.resolution_y = SIDE
    scene.render.image_settings.file_format, scene.render.image_settings.color_mode = "OPEN_EXR", "RGBA"


def frame_model() -> list[str]:
    """Adds a camera that the model's bounding sphere just fills, and returns the viewer's flags for it."""
    scene = bpy.context.scene
    corners = np.array([o.matrix_world @ Vector(c) for o in scene.objects if o.type == "MESH" for c in o.bound_box])
    low, high = Vector(corners.min(axis=0)), Vector(corners.max(axis=0))
    target, radius = (low + high) / 2, (high - low).length / 2
    back = Vector((0.3, -1, 0.2)).normalized()
    eye = target + back * radius / math.tan(math.radians(FOV_DEGREES / 2))
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.collection.objects.link(scene.camera)
    scene.camera.location, scene.camera.rotation_euler = eye, back.to_track_quat("Z", "Y").to_euler()
    lens = scene.camera.data
    lens.angle, lens.clip_start, lens.clip_end = math.radians(FOV_DEGREES), radius / 100, radius * 100
    return [f"--{name}={p.x},{p.z},{-p.y}" for name, p in (("eye", eye), ("target", target))]


def read(path: Path) -> Pixels:
    return np.array(bpy.data.images.load(str(path)).pixels[:]).reshape(SIDE, SIDE, 4)


def aces_codes(premultiplied: Pixels) -> Pixels:
    """Tone maps as --tonemap aces does, over the background."""
    to_rendering = np.array([[0.59719, 0.35458, 0.04823], [0.07600, 0.90834, 0.01566], [0.02840, 0.13383, 0.83777]])
    to_display = np.array([[1.60475, -0.53108, -0.07367], [-0.10208, 1.10813, -0.00605], [-0.00327, -0.07276, 1.07602]])
    alpha = premultiplied[..., 3:]
    c = premultiplied[..., :3] / np.maximum(alpha, 1e-6) / 0.6 @ to_rendering.T
    c = (c * (c + 0.0245786) - 0.000090537) / (c * (0.983729 * c + 0.4329510) + 0.238081) @ to_display.T
    c = np.clip(c, 0, 1) * alpha + ((BACKGROUND_CODE / 255 + 0.055) / 1.055) ** 2.4 * (1 - alpha)
    return 255 * np.where(c <= 0.0031308, 12.92 * c, 1.055 * c ** (1 / 2.4) - 0.055)


def cycles_picture(path: Path) -> Pixels:
    bpy.context.scene.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)
    return read(path)


def viewer_picture(viewer: str, path: Path, arguments: list[str]) -> Pixels:
    subprocess.run([viewer, "render", *arguments, f"--output={path}", f"--size={SIDE}x{SIDE}", f"--fov={FOV_DEGREES}", "--background=transparent"], check=True)
    return read(path)


def difference(ours: Pixels, theirs: Pixels) -> float:
    """Returns the mean difference in codes over the model's pixels, after averaging squares of pixels."""
    ours, theirs = (p.reshape(SIDE // BLOCK, BLOCK, SIDE // BLOCK, BLOCK, 4).mean(axis=(1, 3)) for p in (ours, theirs))
    return float(np.abs(aces_codes(ours) - aces_codes(theirs)).mean(axis=2)[theirs[..., 3] > 0].mean())


def make_matte(model: str, scene_file: Path) -> None:
    """Gives the model one Lambertian material in Blender, and writes a scene file that does the same."""
    material = bpy.data.materials.new("matte")
    material.use_nodes = True
    diffuse = material.node_tree.nodes.new("ShaderNodeBsdfDiffuse")
    diffuse.inputs["Color"].default_value = (0.5, 0.5, 0.5, 1)
    material.node_tree.links.new(diffuse.outputs[0], material.node_tree.nodes["Material Output"].inputs["Surface"])
    bpy.context.view_layer.material_override = material
    scene_file.write_text(f"version = 1\n[[objects]]\nmodel = '{model}'\nmaterial = {{ base_color = 0.5, specular = 0, double_sided = true }}\n")


def compare(viewer: str, sky: str, folder: Path, model: str) -> list[float]:
    """Returns the figure for each of COLUMNS."""
    stem = folder / Path(model).stem
    set_up(model, sky)
    flags, path_tracing = ["--env", sky, *frame_model()], ["--renderer=path", f"--samples={SAMPLES}"]
    reference = cycles_picture(stem.with_suffix(".cycles.exr"))
    rasterised = viewer_picture(viewer, stem.with_suffix(".raster.exr"), [model, *flags])
    traced = viewer_picture(viewer, stem.with_suffix(".path.exr"), [model, *flags, *path_tracing])
    make_matte(model, stem.with_suffix(".toml"))
    matte = viewer_picture(viewer, stem.with_suffix(".matte.exr"), [str(stem.with_suffix(".toml")), *flags, *path_tracing])
    errors = [difference(rasterised, reference), difference(traced, reference)]
    errors.append(difference(matte, cycles_picture(stem.with_suffix(".cycles-matte.exr"))))
    report(stem.name, errors)
    return errors


def report(name: str, errors: list[float]) -> None:
    print(f"result: {name:32}", *(f"{label} {error:5.2f} " for label, error in zip(COLUMNS, errors)), flush=True)


def main() -> None:
    viewer, sky, folder, *models = sys.argv[sys.argv.index("--") + 1 :]
    report("mean", list(np.mean([compare(viewer, sky, Path(folder), model) for model in models], axis=0)))


if __name__ == "__main__":
    main()
