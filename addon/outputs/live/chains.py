"""Update a live curve whose rig depends on another live curve.

Blender evaluates that rig before our handler has written the other curve, so a second update is
needed.
"""

from bpy.types import Curve, Depsgraph, Object

from ...blend import animation, modifiers
from .paths import constraints_of
from .storage import link_of

#: How many live curves may ride on one another.
LONGEST = 8

# Whether the file has had such a rig since it was opened, and how deep in a chain we are.
_has_riders = False
_depth = 0


def reset() -> None:
    global _has_riders
    _has_riders = False


def notice(curve: Curve) -> None:
    """Remember whether this curve's rig depends on a live curve. Most rigs do not."""
    global _has_riders
    _has_riders = _has_riders or bool(carriers(link_of(curve).source))
    if _depth:
        animation.replay(curve)


def settle(depsgraph: Depsgraph) -> bool:
    """Have Blender evaluate the dependent rigs again, which calls our handler once more.

    Returns False if the curves keep changing.
    """
    global _depth
    if not _has_riders or _depth >= LONGEST:
        return not _has_riders
    _depth += 1
    try:
        depsgraph.update()
    finally:
        _depth -= 1
    return True


def carriers(source: Object) -> set[Object]:
    """The live curves that its rig depends on, through parents, constraints and modifiers."""
    seen = set[Object]()
    waiting = [getattr(m, "object", None) for m in modifiers.on_points(source)]
    waiting += [getattr(each, "target", None) for each in (*source.modifiers, *source.constraints)]
    while waiting:
        if isinstance(obj := waiting.pop(), Object) and obj not in seen:
            seen.add(obj)
            holders = (*constraints_of(obj), *obj.modifiers)
            waiting += [
                getattr(each, name, None) for each in holders for name in ("target", "object")
            ]
            waiting.append(obj.parent)
    return {obj for obj in seen if link_of(obj.data)}
