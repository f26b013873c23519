"""Time Supple Curves beside its peers, in one run, and print the ratios."""

import argparse
import os
import platform
import statistics
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import scipy
from scipy.interpolate import CubicSpline

from core import subdivide, subdivide_many
from core.arrays import Floats

from . import peers, shapes
from .build import build

#: Sets the stage, which is not timed, and returns the work, which is.
Trial = Callable[[], Callable[[], object]]


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py benchmark", description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="of all sizes (default: 1)")
    parser.add_argument("--repeats", type=int, default=15, help="for each median (default: 15)")
    args = parser.parse_args()
    loop, big_loop = (long_curve(round(count * args.scale)) for count in (31_250, 312_500))
    hair, big_hair = (shapes.wander(0, round(n * args.scale), 12, 3) for n in (10_000, 100_000))

    with tempfile.TemporaryDirectory() as temporary:
        # Blender reads its profile folder on import.
        os.environ["BLENDER_USER_RESOURCES"] = temporary
        from . import benchmark_scenes as scenes

        version = scenes.start(build(Path(temporary)))
        print(f"Blender {version}, NumPy {np.__version__}, SciPy {scipy.__version__}, ", end="")
        print(f"{os.cpu_count()} cores ({platform.machine()})\n")

        def pairs() -> Iterator[tuple[str, Trial, str, Trial]]:
            for rule in ("paper", "stable"):
                ours = plain(subdivide, loop, 5, cyclic=True, rule=rule)
                yield f"core, long curve, {rule}", ours, "SciPy", plain(scipy_loop, loop)
            yield (
                "core, strands",
                plain(subdivide_many, hair, 3),
                "SciPy",
                plain(scipy_strands, hair),
            )
            long, strands = scenes.Work([loop], 5, cyclic=True), scenes.Work(list(hair), 3)
            built_in = "Subdivide, Smooth"
            yield "operator, long curve", long.on_splines, built_in, long.built_in
            yield "operator, strands as splines", strands.on_splines, built_in, strands.built_in
            yield "operator, strands as hair", strands.on_hair, built_in, strands.built_in
            yield "core, long curve, stable", ours, "Geometry Nodes", long.geometry_nodes
            yield (
                "operator, strands as hair",
                strands.on_hair,
                "Geometry Nodes",
                strands.geometry_nodes,
            )

        print("| work | ours (ms) | peer | peer (ms) | ratio |\n|---|--:|---|--:|--:|")
        for work, ours, name, peer in pairs():
            a, b = medians([ours, peer], args.repeats)
            print(f"| {work} | {a * 1e3:.0f} | {name} | {b * 1e3:.0f} | {a / b:.2g} |", flush=True)

        growth: dict[str, list[Trial]] = {
            "core, long curve": [
                plain(subdivide, each, 5, cyclic=True) for each in (loop, big_loop)
            ],
            "core, strands": [plain(subdivide_many, each, 3) for each in (hair, big_hair)],
            "operator, strands as hair": [
                scenes.Work(list(h), 3).on_hair for h in (hair, big_hair)
            ],
        }
        print("\n| ten times the work | time | memory | peak memory / output |\n|---|--:|--:|--:|")
        for work, trials in growth.items():
            small, big = medians(trials, args.repeats)
            (low, size), (high, _) = map(peak_memory, trials)
            share = f"{low / size:.1f} ×" if size else ""
            print(f"| {work} | {big / small:.1f} × | {high / low:.1f} × | {share} |", flush=True)

        (refresh,) = medians([partial(scenes.live_refresh, long_curve(200))], args.repeats)
        print(f"\nLive refresh of 200 points at depth 4: {refresh * 1e3:.1f} ms")


def long_curve(count: int) -> Floats:
    """A coil round a ring, with about ten unevenly spaced points per turn."""
    gaps = np.random.default_rng(0).uniform(1, 8, count)
    angle = 2 * np.pi * np.cumsum(gaps) / gaps.sum()
    turns = count // 10
    radius = turns / 10 + np.cos(turns * angle)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), np.sin(turns * angle)])


def scipy_loop(points: Floats) -> Floats:
    loop = np.vstack([points, points[:1]])
    knots = peers.centripetal_knots(loop)
    samples = np.linspace(0, knots[-1], 32 * len(points), endpoint=False)
    return CubicSpline(knots, loop, bc_type="periodic")(samples)


def scipy_strands(strands: Floats) -> list[Floats]:
    results = []
    for points in strands:
        knots = peers.centripetal_knots(points)
        results.append(CubicSpline(knots, points)(np.linspace(0, knots[-1], 90)))
    return results


def plain(function: Callable[..., object], *args: object, **options: object) -> Trial:
    return lambda: partial(function, *args, **options)


def medians(trials: list[Trial], repeats: int) -> list[float]:
    """Seconds. The trials take turns, so that a busy moment hits all alike."""
    times: list[list[float]] = [[] for _ in trials]
    for _ in range(repeats):
        for trial, seconds in zip(trials, times, strict=True):
            work = trial()
            start = time.perf_counter()
            work()
            seconds.append(time.perf_counter() - start)
    return [statistics.median(seconds) for seconds in times]


def peak_memory(trial: Trial) -> tuple[int, int]:
    """The most bytes that Python and NumPy held, and those of the arrays returned."""
    work = trial()
    tracemalloc.start()
    result = work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    arrays = result if isinstance(result, list) else [result]
    return peak, sum(getattr(array, "nbytes", 0) for array in arrays)


if __name__ == "__main__":
    main()
