"""Writes the OpenVDB files in testdata with OpenVDB itself. Run it in this folder, with Debian's python3-openvdb."""

import itertools
from typing import Any

import pyopenvdb as vdb


def ramp(i: int, j: int, k: int) -> float:
    """Is exact as a half float, and different along each axis."""
    return (1 + i + 3 * j + 7 * k) / 256


def box(grid: Any, name: str, side: int) -> Any:
    """Fills all but every fifth voxel of a cube."""
    grid.name = name
    voxels = grid.getAccessor()
    for i, j, k in itertools.product(range(side), repeat=3):
        if (i + j + k) % 5 != 0:
            value = ramp(i, j, k)
            voxels.setValueOn((i, j, k), (value, 0.5, 1 - value) if isinstance(grid, vdb.Vec3SGrid) else value)
    return grid


def fire() -> list[Any]:
    density, color = box(vdb.FloatGrid(), "density", 12), box(vdb.Vec3SGrid(), "Cd", 12)
    density.transform = color.transform = vdb.createLinearTransform([[0, 0.5, 0, 0], [-0.25, 0, 0, 0], [0, 0, 1, 0], [1, 2, 3, 1]])
    color.saveFloatAsHalf = True
    density.getAccessor().setValueOff((0, 0, 0), 9.0)
    temperature = box(vdb.FloatGrid(), "temperature", 6)
    temperature.transform.scale((2, 3, 4))
    mask = vdb.BoolGrid()
    mask.name = "inside"
    return [box(vdb.Vec3SGrid(), "vel", 2), temperature, density, color, mask]


def twins() -> list[Any]:
    first = box(vdb.FloatGrid(), "density", 4)
    second = first.copy()
    second.transform = vdb.createLinearTransform(2.0)
    second.transform.translate((10, 0, 0))
    return [first, second]


def tiles() -> list[Any]:
    grid = vdb.FloatGrid()
    grid.fill((-4096, 0, 0), (-1, 4095, 4095), 0.25)
    grid.fill((0, 0, 0), (127, 127, 127), 0.5)
    grid.fill((128, 0, 0), (135, 7, 7), 0.75)
    grid.fill((256, 0, 0), (263, 7, 7), 1.0, active=False)
    return [grid]


def inactive() -> list[Any]:
    """Has a leaf for each way in which a file can leave out inactive values."""
    grid = vdb.FloatGrid(3.0)
    grid.gridClass = vdb.GridClass.LEVEL_SET
    voxels = grid.getAccessor()
    for leaf, values in enumerate([[3], [-3], [5], [-3, 3], [5, 3], [5, 6], [5, 6, 7]]):
        for i, j, k in itertools.product(range(8), repeat=3):
            voxels.setValueOff((8 * leaf + i, j, k), float(values[(i + j + k) % len(values)]))
        voxels.setValueOn((8 * leaf + 1, 2, 3), 0.5)
    return [grid]


def ball() -> list[Any]:
    grid = vdb.createLevelSetSphere(1.0, center=(2, 2, 2), voxelSize=0.125)
    grid.saveFloatAsHalf = True
    return [grid]


def frustum() -> list[Any]:
    """Each voxel holds its own place in the world."""
    grid = vdb.Vec3SGrid()
    grid.transform = vdb.createFrustumTransform((0, 2, 4), (12, 10, 12), 0.5, 2.0, 3.0)
    grid.transform.translate((5, 6, 7))
    for index in itertools.product(range(13), range(2, 11), range(4, 13)):
        grid.getAccessor().setValueOn(index, grid.transform.indexToWorld(index))
    return [grid]


def tinted() -> list[Any]:
    """Has three clouds, whose colours cover a part, are only a background, and are empty."""
    plain, empty = vdb.Vec3SGrid((1, 0.25, 0)), vdb.Vec3SGrid()
    plain.name = empty.name = "Cd"
    plain.transform.scale(2)
    densities = [box(vdb.FloatGrid(), "density", side) for side in (12, 2, 2)]
    return [*densities, box(vdb.Vec3SGrid((0.75, 0, 0)), "Cd", 4), plain, empty]


def far() -> list[Any]:
    grid = vdb.FloatGrid()
    grid.fill((10**8 + 1, 1 - 10**9, 1), (10**8 + 3, 3 - 10**9, 3), 1.0)
    return [grid]


for make in fire, twins, tiles, inactive, ball, frustum, tinted, far:
    vdb.write(f"testdata/{make.__name__}.vdb", make())
