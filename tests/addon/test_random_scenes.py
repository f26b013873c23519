"""Any rule, output and options, on any kind of data in any scene: what must always hold.

SUPPLE_SCENES sets how many are drawn.
"""

import os
import traceback
import warnings

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts import shapes
from scripts.blender import (
    add_bezier,
    add_curve,
    add_hair,
    add_mesh,
    add_pencil,
    add_spline,
    add_strokes,
    handles_of,
    lines_of,
    select,
    strokes_of,
    update,
)
from tests.addon.outputs.live.rigs import key
from tests.addon.scenes import (
    HIDINGS,
    add_empty,
    add_hook,
    add_shape,
    add_twin,
    describe,
    fcurves,
    reopen,
    snapshot,
    values,
)

OUTPUTS = ["replace", "duplicate", "live", "modifier", "handles"]
KINDS = ["curve"] * 4 + ["hair", "mesh"] + ["strokes"] * (bpy.app.version >= (4, 3))
EXTRAS = [
    [{}, {"depth": 1}, {"tolerance": 0.05}, {"spacing": 0.4}, {"spline_type": "bezier"}],
    [{}, {"corner_angle": 0.9}, {"corner_angle": 0.9, "corner_radius": 0.3}],
    [{}, {}, {"denoise": 1.5}],
    [{}, {}, {"bank": 0.0}, {"bank": 0.4}],
    [{}, {"curved": "shape"}, {"curved": "points"}],
    [{}, {"world": True}, {"world": True}],
    *([{}, {}, {flag: True}] for flag in ("heights", "apart", "junctions", "interpolate", "clean")),
]


def one_of(rng, choices):
    return choices[rng.integers(len(choices))]


def draw_options(rng, output):
    options = {"output": output, "rule": one_of(rng, ["stable", "paper", "arcs", "fair"])}
    # These two outputs refuse most options, and should mostly get to work.
    takes_all = output not in ("modifier", "handles") or rng.random() < 0.2
    for extra in EXTRAS if takes_all else EXTRAS[1:2]:
        options |= one_of(rng, extra)
    if takes_all and options["rule"] == "arcs":
        options["exact"] = bool(rng.integers(2))
    if options.get("clean"):
        options["noise"] = one_of(rng, ["detect", "detect", "none", "pixels", "recording", "hand"])
    return options if takes_all else options | {"rule": one_of(rng, ["arcs", "fair"])}


def recording(rng):
    """A noisy line with a corner, a stop and a spike, from which Clean Up drops points."""
    x = np.insert(np.linspace(-3, 3, 90), 20, [-1.65] * 15)
    line = np.column_stack([x, abs(x), x / 5]) + rng.normal(6, 0.012, (len(x), 3))
    line[80, 0] += 1
    return line


def add_data(rng, kind):
    """Two lines. On a tiny grid, the points of the second double up and stand upright."""
    size = rng.integers(1, 7)
    lines = [
        shapes.wander(rng.integers(1000), 6, 3) + 6,
        rng.integers(0, 3, (size, 3)) + rng.normal(0, 0.2, (size, 3)) * rng.integers(2),
    ]
    if rng.random() < 0.3:
        lines[0] = recording(rng)
    if kind == "mesh":
        return add_mesh(lines[0], name="Subject")
    if kind == "curve":
        obj = add_curve(name="Subject")
        for line in lines:
            spline, cyclic = one_of(rng, ["POLY", "POLY", "NURBS", "AUTO"]), rng.random() < 0.3
            (add_bezier if spline == "AUTO" else add_spline)(obj.data, line, spline, cyclic)
        # On leaving Edit Mode, Blender 4.2 gives a lone knot arbitrary handles in a shape key.
        if rng.random() < 0.3 and (size > 1 or spline != "AUTO"):
            key(add_shape(obj, "Lift", (0, 0, 1)), "value", rise=0.1)
        return obj
    obj = add_hair(lines, "Subject") if kind == "hair" else add_pencil("Subject")
    holder = obj.data if kind == "hair" else add_strokes(obj, lines)
    for data_type in ("FLOAT", "INT", "FLOAT_COLOR", "STRING"):
        for domain in ("POINT", "CURVE"):
            holder.attributes.new(f"{data_type} {domain}", data_type, domain)
    return obj


def build(seed):
    """The same scene for the same seed. Returns its random generator and the object to refine."""
    bpy.ops.wm.read_homefile(use_empty=True)
    rng = np.random.default_rng(seed)
    obj = add_data(rng, one_of(rng, KINDS))
    add_curve(shapes.MEANDER, name="Bystander")
    if rng.random() < 0.4:
        obj.rotation_euler = one_of(rng, [rng.normal(size=3), (np.pi / 2, 0, 0)])
    if rng.random() < 0.4:
        obj.scale = rng.uniform(0.5, 2, 3) * one_of(rng, [1, 1, -1, 0.1, 10])
    if rng.random() < 0.3:
        obj.parent = add_empty("Parent")
        obj.parent.rotation_euler, obj.parent.scale = rng.normal(size=3), rng.uniform(0.5, 2, 3)
    if rng.random() < 0.3:
        obj.constraints.new("DAMPED_TRACK").target = add_empty("Target")
        bpy.data.objects["Target"].location = rng.normal(size=3)
    if rng.random() < 0.3:
        key(obj, one_of(rng, ["location", "scale", "rotation_euler"]), 0, start=1.0, rise=0.1)
        if rng.random() < 0.5:
            animation = obj.animation_data
            animation.nla_tracks.new().strips.new("Strip", 2, animation.action)
            animation.action = None
            key(obj, "delta_location", 1)
    if obj.type == "CURVE" and rng.random() < 0.3:
        add_hook(obj, [3 * 2 + 1 if obj.data.splines[0].type == "BEZIER" else 2])
    if rng.random() < 0.2:
        add_twin(obj).scale.y = 2
    if rng.random() < 0.2:
        instance = add_empty("Instance")
        instance.instance_type = "COLLECTION"
        instance.instance_collection = bpy.data.collections.new("Instanced")
        instance.instance_collection.objects.link(obj)
    bpy.context.scene.frame_set(4)
    return rng, obj


def points_of(obj):
    if obj.type == "GREASEPENCIL":
        return strokes_of(obj.data.layers[0].frames[0].drawing)
    return [values(obj.data.vertices, "co")] if obj.type == "MESH" else lines_of(obj)


def belongings(obj):
    """The names of its attributes, keys and constraints."""
    holder = obj.data.layers[0].frames[0].drawing if obj.type == "GREASEPENCIL" else obj.data
    shape_keys = getattr(obj.data, "shape_keys", None)
    animated = [each for each in (obj, shape_keys) if each and each.animation_data]
    return {
        *(each.name for each in getattr(holder, "attributes", ()) if obj.type != "MESH"),
        *(fcurve.data_path for each in animated for fcurve in fcurves(each)),
        *(shape_keys.key_blocks.keys() if shape_keys else ()),
        *obj.constraints.keys(),
    }


def shape_of(spline):
    if spline.type != "BEZIER":
        return values(spline.points, "co")
    return np.vstack([values(spline.bezier_points, "co"), *handles_of(spline)])


def edit_the_first_spline(obj):
    select(obj)
    # On leaving Edit Mode, Blender itself renews the automatic handles of shape keys.
    for mode in ("EDIT", "OBJECT", "EDIT"):
        bpy.ops.object.mode_set(mode=mode)
    bpy.ops.curve.select_all(action="DESELECT")
    spline = obj.data.splines[0]
    for index in range(1, 5):
        if spline.type == "BEZIER":
            spline.bezier_points[index].select_control_point = True
        else:
            spline.points[index].select = True


def refine(supple, obj, options):
    """The object with the result, or None if it was refused and nothing has changed."""
    before = snapshot()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", f"'{obj.name}'")
        try:
            return supple.subdivide_object(obj, **options)
        except ValueError as error:
            # NumPy raises these too, and such a fault is no refusal.
            source = traceback.extract_tb((error.__context__ or error).__traceback__)[-1]
            assert source.line.startswith("raise ")
            assert "numpy" not in source.filename
            assert snapshot() == before
    return None


@pytest.mark.parametrize("seed", range(int(os.environ.get("SUPPLE_SCENES", 75))))
def test_random_scene(supple, seed, tmp_path):
    rng, obj = build(seed)
    output = OUTPUTS[seed % len(OUTPUTS)]
    options, hide = draw_options(rng, output), one_of(rng, HIDINGS)
    is_edited = obj.type == "CURVE" and rng.random() < 0.3
    if is_edited:
        edit_the_first_spline(obj)
    owned, given = belongings(obj), points_of(obj)
    bystander = bpy.data.objects["Bystander"]
    untouched = describe(bystander), describe(bystander.data)
    unchosen = shape_of(obj.data.splines[1]) if is_edited else None

    result = refine(supple, obj, options)
    if result is None:
        return
    if is_edited:
        bpy.ops.object.mode_set(mode="OBJECT")
    update()
    assert all(np.isfinite(line).all() for line in points_of(result))
    assert (describe(bystander), describe(bystander.data)) == untouched
    assert belongings(obj) >= owned
    assert_allclose(result.matrix_world, obj.matrix_world, atol=1e-4)
    assert all(each.vertex_indices for each in result.modifiers if each.type == "HOOK")
    assert output == "live" or belongings(result) >= owned
    if result != obj or output == "modifier":
        assert all(map(np.array_equal, points_of(obj), given))
    if is_edited and output != "live":
        assert_allclose(shape_of(result.data.splines[1]), unchosen, atol=1e-5)

    name, lines, owned = result.name, points_of(result), belongings(result)
    if rng.random() < 0.5:
        hide(*{obj, result})
    reopen(tmp_path)
    update()
    assert all(map(np.array_equal, points_of(bpy.data.objects[name]), lines))
    assert belongings(bpy.data.objects[name]) >= owned

    # Building the node group again would only take time: it does not ask where its object is.
    if not is_edited and output != "modifier":
        hide(build(seed)[1])
        for scene in bpy.data.scenes:
            scene.frame_current = 4
        reopen(tmp_path)
        hidden = refine(supple, bpy.data.objects["Subject"], options)
        if output == "live" and bpy.data.shape_keys:
            # Blender poses a rig only once something shows it.
            shown = bpy.data.objects.new("Shown", hidden.data)
            bpy.context.scene.collection.objects.link(shown)
            update()
        for found, line in zip(points_of(hidden), lines, strict=True):
            assert_allclose(found, line, atol=1e-4)
