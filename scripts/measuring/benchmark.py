"""Time Supple Curves beside its peers, in one run, and print the ratios."""

import argparse
import os
import platform
import statistics
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, get_args

import numpy as np
import scipy
from scipy.interpolate import CubicSpline

from core import subdivide, subdivide_many, to_bezier
from core.base.arrays import Floats
from core.base.vectors import row_lengths
from core.rules.table import RuleName

from .. import shapes
from ..tasks.build import build
from . import families, peers

#: Sets the stage, which is not timed, and returns the work, which is.
Trial = Callable[[], Callable[[], object]]

AMOUNTS: dict[str, dict[str, Any]] = {
    "depth 4": {},
    "tolerance 0.01": {"tolerance": 0.01},
    "spacing 0.1": {"spacing": 0.1},
    "Bézier": {"spline_type": "BEZIER"},
}
HANDLES = {"output": "HANDLES", "rule": "FAIR"}
# A Max Distance at which most edges of the long curve have to be held back.
LIMIT = 0.04


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py benchmark", description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="of all sizes (default: 1)")
    parser.add_argument("--repeats", type=int, default=11, help="for each median (default: 11)")
    args = parser.parse_args()
    loops = [long_curve(round(count * args.scale)) for count in (31_250, 312_500)]
    coils = [long_curve(round(count * args.scale)) for count in (10_000, 100_000)]
    traces = [noisy_trace(round(count * args.scale)) for count in (100_000, 1_000_000)]
    grids = [streets(round((count * args.scale / 2) ** 0.5)) for count in (50_000, 500_000)]
    maps = [contour_map(round(count * args.scale)) for count in (130, 1300)]
    pieces = [in_pieces(loop[: len(loop) // 5]) for loop in loops]
    heads = [shapes.wander(0, round(count * args.scale), 12, 3) for count in (10_000, 100_000)]

    with tempfile.TemporaryDirectory() as temporary:
        # Blender reads its profile folder on import.
        os.environ["BLENDER_USER_RESOURCES"] = temporary

        from . import benchmark_scenes as scenes

        version = scenes.start(build(Path(temporary)))
        print(f"Blender {version}, NumPy {np.__version__}, SciPy {scipy.__version__}, ", end="")
        print(f"{os.cpu_count()} cores ({platform.machine()})\n")
        print_ratios(_pairs(loops[0], heads[0], scenes), args.repeats)
        growth: dict[str, list[Trial]] = {
            **{
                f"core, long curve, {rule}": [
                    plain(subdivide, loop, 5, cyclic=True, rule=rule) for loop in loops
                ]
                for rule in ("stable", "arcs", "fair")
            },
            "core, max distance": [
                plain(subdivide, loop, 5, cyclic=True, max_distance=LIMIT) for loop in loops
            ],
            "core, tolerance": [plain(subdivide, each, tolerance=0.001) for each in coils],
            "core, spacing": [plain(subdivide, each, spacing=0.05) for each in coils],
            "operator, to Bézier": [
                partial(scenes.on_poly, each, spline_type="BEZIER", tolerance=0.001)
                for each in coils
            ],
            "core, clean up": [
                plain(to_bezier, each[: len(each) // 10], rule="arcs", clean=True)
                for each in traces
            ],
            "core, clean up, strokes": [
                plain(
                    subdivide_many,
                    each[: len(each) // 1000 * 100].reshape(-1, 100, 2),
                    rule="arcs",
                    clean=True,
                )
                for each in traces
            ],
            "operator, clean up, laps": [
                partial(scenes.on_poly, np.pad(families.laps(count), ((0, 0), (0, 1))), clean=True)
                for count in (max(round(each * args.scale), 1) for each in (10, 100))
            ],
            "core, denoise": [plain(subdivide, each, 0, denoise=10) for each in traces],
            "core, junctions": [plain(subdivide_many, each, 1, junctions=True) for each in grids],
            "core, joins": [
                plain(subdivide_many, each, rule="fair", junctions=True) for each in pieces
            ],
            "core, heights": [plain(subdivide, loop, 2, heights=True) for loop in loops],
            "core, apart": [plain(subdivide_many, each, cyclic=True, apart=True) for each in maps],
            "operator, bank": [
                partial(scenes.on_poly, loop[: len(loop) // 5], bank=0.3) for loop in loops
            ],
            "core, fillets": [
                plain(subdivide, loop, 2, corner_angle=0.7, corner_radius=0.05) for loop in loops
            ],
            **{
                f"operator, {kind}": [partial(scenes.other_input, kind, loop) for loop in loops]
                for kind in ("Bézier", "NURBS", "mesh edges")
            },
            "core, strands": [plain(subdivide_many, hair, 3) for hair in heads],
            "operator, strands as hair": [scenes.Work(list(hair), 3).on_hair for hair in heads],
        }
        print_growth(growth, args.repeats)
        print_apart(maps[1], args.repeats)
        print_denoise(traces[0], args.repeats)
        print_spacing(round(20_000 * args.scale), args.repeats)
        print_live(scenes, round(1000 * args.scale), args.repeats)


def print_apart(lines: list[Floats], repeats: int) -> None:
    apart, as_is = (plain(subdivide_many, lines, cyclic=True, apart=flag) for flag in (True, False))
    ratio, *_ = taking_turns(apart, as_is, repeats)
    print(f"\nKeep Apart, where few lines would cross: {ratio:.2g} × the plain call")


def print_denoise(trace: Floats, repeats: int) -> None:
    short, long = (plain(subdivide, trace, 0, denoise=length) for length in (10, 1000))
    ratio, *_ = taking_turns(long, short, repeats)
    fit = partial(plain, to_bezier, trace[: len(trace) // 5], rule="arcs")
    cleaning, *_ = taking_turns(fit(clean=True), fit(denoise=10, tolerance=0.3), min(repeats, 5))
    print(f"Clean Up: {cleaning:.2g} × one denoise and Bézier fit")
    print(f"A hundred times the denoise length: {ratio:.2g} × the time")


def print_spacing(count: int, repeats: int) -> None:
    """Folds that are narrower than the spacing must not make it slow."""
    walk, coil = (
        np.cumsum(np.random.default_rng(0).normal(size=(count, 3)), axis=0),
        long_curve(count),
    )
    even = row_lengths(np.diff(coil, axis=0)).sum() / len(subdivide(walk, spacing=0.5))
    trials = plain(subdivide, walk, spacing=0.5), plain(subdivide, coil, spacing=even)
    print(f"Spacing, a random walk: {taking_turns(*trials, repeats)[0]:.2g} × a smooth curve")
    back, there = (
        plain(subdivide, shapes.FOLDED[::by], cyclic=True, spacing=0.2) for by in (-1, 1)
    )
    print(
        f"Spacing, a folded loop reversed: {taking_turns(back, there, repeats)[0]:.2g} × as it is"
    )
    times = [in_a_row(plain(subdivide, shapes.wander(i, 15, 3), spacing=0.3), 5) for i in range(60)]
    print(f"Spacing, the slowest of 60 curves: {max(times) / np.median(times):.2g} × the median")


def print_live(scenes: Any, count: int, repeats: int) -> None:
    for name, options in AMOUNTS.items():
        refresh = in_a_row(partial(scenes.live_edit, long_curve(200), **options), repeats)
        print(f"Live refresh of 200 points, {name}: {refresh * 1e3:.1f} ms")
    turns = [[scenes.handler_seconds(each, repeats) for each in (1, count)] for _ in range(3)]
    ratio = statistics.median(among[0] / alone[0] for alone, among in turns)
    frame = statistics.median(among[1] for _, among in turns)
    print(f"In our handlers, one edit among {count:,} live curves: {ratio:.1f} × one alone")
    edit, live = (partial(scenes.live_edit, long_curve(200), **o) for o in (HANDLES, {}))
    print(f"Handles, an edit of 200 knots: {taking_turns(edit, live, repeats)[0]:.2g} × live")
    preview = partial(scenes.preview_edit, long_curve(200))
    print(f"A preview of 200 points: {taking_turns(preview, live, repeats)[0]:.2g} × live")
    turns = [[scenes.handler_seconds(n, repeats, **HANDLES) for n in (1, count)] for _ in range(3)]
    ratio = statistics.median(among[0] / alone[0] for alone, among in turns)
    print(f"In our handlers, one edit among {count:,} with handles: {ratio:.1f} × one alone")
    print(f"In our handlers, a frame in which they stand still: {frame * 1e3:.2g} ms")


def _pairs(loop: Floats, hair: Floats, scenes: Any) -> list[tuple[str, Trial, str, Trial]]:
    long, strands = scenes.Work([loop], 5, cyclic=True), scenes.Work(list(hair), 3)
    rules = {rule: plain(subdivide, loop, 5, cyclic=True, rule=rule) for rule in get_args(RuleName)}
    limited = {
        rule: plain(subdivide, loop, 5, cyclic=True, rule=rule, max_distance=LIMIT)
        for rule in rules
    }
    modifiers = {rule: partial(strands.modifier, rule) for rule in ("stable", "arcs", "fair")}
    arcs = partial(subdivide, depth=5, cyclic=True, rule="arcs")
    built_in, nodes = "Subdivide, Smooth", "Geometry Nodes"
    return [
        *((f"core, long curve, {r}", rules[r], "SciPy", plain(scipy_loop, loop)) for r in rules),
        *((f"core, long curve, {r}, Max Distance", limited[r], "without", rules[r]) for r in rules),
        *(
            (f"core, {name}, exact", plain(arcs, line, exact=True), "Arcs alone", plain(arcs, line))
            for name, line in (("long curve", loop), ("long curve made flat", loop[:, :2]))
        ),
        ("core, strands", plain(subdivide_many, hair, 3), "SciPy", plain(scipy_strands, hair)),
        ("operator, long curve", long.on_splines, built_in, long.built_in),
        ("operator, strands as splines", strands.on_splines, built_in, strands.built_in),
        ("operator, strands as hair", strands.on_hair, built_in, strands.built_in),
        ("core, long curve, stable", rules["stable"], nodes, long.geometry_nodes),
        ("operator, strands as hair", strands.on_hair, nodes, strands.geometry_nodes),
        *(
            (f"modifier, strands, {r}", modifiers[r], nodes, strands.geometry_nodes)
            for r in modifiers
        ),
        ("operator, strands as splines", strands.on_splines, "read, write", strands.read_and_write),
        *(
            (name, partial(scenes.first_click, group), "append", partial(scenes.appending, group))
            for name, group in (("first modifier", "SMOOTHING"), ("first cable", "CABLE"))
        ),
        (
            "cable, an end moves",
            scenes.cable_edit,
            "live",
            partial(scenes.live_edit, long_curve(200)),
        ),
        *_laying_pairs(round((32 * len(loop)) ** 0.5), scenes),
    ]


def _laying_pairs(side: int, scenes: Any) -> list[tuple[str, Trial, str, Trial]]:
    grid, hanging = scenes.on_many_faces, partial(scenes.first_click, "CABLE")
    among, beside = scenes.among_instances, scenes.side_by_side
    # At the full scale, the grid has a side of 1,000 faces.
    far, near, cables = (max(round(full * side / 1000), 2) for full in (317, 100, 50))
    return [
        ("laid cable, desk to floor", partial(scenes.laid_cable, 3), "hanging", hanging),
        ("laid cable, many faces", partial(grid, side, True), "BVH", partial(grid, side, False)),
        (
            "the same, far off",
            partial(grid, side, True, 99),
            "few faces",
            partial(grid, 2, True, 99),
        ),
        ("100,000 instances, far off", partial(among, far, 99), "four", partial(among, 2, 99)),
        ("10,000 instances, near", partial(among, near, 0), "four", partial(among, 2, 0)),
        (
            "50 cables side by side",
            partial(beside, cables),
            "5 cables",
            partial(beside, cables // 10 or 1),
        ),
    ]


def print_ratios(pairs: list[tuple[str, Trial, str, Trial]], repeats: int) -> None:
    print("| work | ours (ms) | peer | peer (ms) | ratio |\n|---|--:|---|--:|--:|")
    for work, ours, name, peer in pairs:
        ratio, a, b = taking_turns(ours, peer, repeats)
        print(f"| {work} | {a * 1e3:.0f} | {name} | {b * 1e3:.0f} | {ratio:.3g} |", flush=True)


def print_growth(trials: Mapping[str, Sequence[Trial]], repeats: int) -> None:
    print("\n| ten times the work | time | memory | peak memory / output |\n|---|--:|--:|--:|")
    for work, (small, big) in trials.items():
        slower, *_ = taking_turns(big, small, min(repeats, 3))
        (low, size), (high, _) = peak_memory(small), peak_memory(big)
        share = f"{low / size:.1f} ×" if size else ""
        print(f"| {work} | {slower:.1f} × | {high / low:.1f} × | {share} |", flush=True)


def long_curve(count: int) -> Floats:
    """A coil round a ring, with about ten unevenly spaced points per turn."""
    gaps = np.random.default_rng(0).uniform(1, 8, count)
    angle = 2 * np.pi * np.cumsum(gaps) / gaps.sum()
    turns = count // 10
    radius = turns / 10 + np.cos(turns * angle)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), np.sin(turns * angle)])


def noisy_trace(count: int) -> Floats:
    x = np.arange(count) / 2
    return np.column_stack([x, 20 * np.sin(x / 30)]) + np.random.default_rng(0).normal(
        0, 0.25, (count, 2)
    )


def streets(count: int) -> Floats:
    """`count` streets each way, which all cross."""
    crossings = np.indices((count, count)).T + np.random.default_rng(0).normal(
        0, 0.1, (count, count, 2)
    )
    return np.concatenate([crossings, crossings.swapaxes(0, 1)])


def in_pieces(line: Floats) -> list[Floats]:
    return [line[first : first + 5] for first in range(0, len(line) - 1, 4)]


def contour_map(hills: int) -> list[Floats]:
    """Each has four contours. On every fiftieth they are so close that they would cross."""
    side = int(hills**0.5) + 1
    return [
        ring + np.multiply(divmod(hill, side), 30)
        for hill in range(hills)
        for ring in shapes.contours(hill, 4, 0.6 if hill % 50 else 0.03)
    ]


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


def seconds(trial: Trial) -> float:
    work = trial()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_a_row(trial: Trial, repeats: int) -> float:
    """The median of back-to-back runs, as on the ticks of a slider."""
    return statistics.median(seconds(trial) for _ in range(repeats))


def taking_turns(trial: Trial, other: Trial, repeats: int) -> list[float]:
    """The medians of their ratio and of each time. Back to back, each would find warm memory."""
    turns = [(seconds(trial), seconds(other)) for _ in range(repeats)]
    ours, theirs = np.transpose(turns)
    return [statistics.median(each) for each in (ours / theirs, ours, theirs)]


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
