"""The options that only Blender has."""

from ..core.kinds import Choice

OUTPUT = Choice(
    default="replace",
    label="Output",
    help="Where the smooth curve goes",
    values={
        "replace": "Refine the curve itself",
        "duplicate": "Refine a copy, and leave the original as it is",
        "live": "Make a copy that follows the original as you edit it",
    },
)
