"""All of the core that the plain job uses in Blender. It is as private as the rest.

The add-on reads curves into a `Batch` and its `Extras`, and asks for a `Plan` of each `Request`.
That computes its `Result`. Cables and cameras import what they need directly.
"""

from .base import tuning
from .base.arrays import Bools, Floats, Ints, offsets_of, ranges
from .base.batch import Batch
from .base.bezier import aim_vector_handles, catmull_rom_handles, curved_curves, flatten_bezier
from .base.bounds import box_round, gaps_to_box, gaps_to_line, moved_boxes
from .base.boxes import TooManyOverlaps
from .base.chains import chain_edges
from .base.obstacles import Obstacles
from .base.option_kinds import Choice, Flag, Number, Option, Switch, options_of
from .base.refusal import Refusal
from .base.transforms import (
    is_affine_image,
    is_flat,
    shape_alike,
    shaping_transform,
    transformed,
    with_shared_z_up,
    without_rounding_noise,
)
from .base.vectors import row_dots, unit_rows
from .checks.comb import comb
from .checks.movement import measure_movement
from .checks.preview import edge_pairs, is_smooth_already
from .checks.sizes import count_collapsed, greatest_swing, typical_size
from .cleaning.kinds import KINDS
from .handles.conversion import BezierConversion, would_move_far
from .handles.new_knots import types_for_new_knots
from .handles.supple_handles import ALIGNED, FREE, VECTOR, Knots, Update, ruled_knots, update_knots
from .network.crossing_check import adds_crossings
from .network.loose_ends import Joined, join_loose_ends
from .options import KEEPS_ENDS, MAX_DEPTH, MAX_POINTS, Ends, NoiseName, Options, SplineType
from .outline.curved_input import Beziers
from .outline.extras import Extras
from .outline.from_above import upright_loops
from .outline.nurbs import Nurbs
from .pipeline import Request, make_plans
from .plan import Plan
from .refining.fills import FillMapping, keep_fills
from .refining.refiner import Advance
from .refining.trace import Trace
from .result import Result
from .rules.rule import RULE_OPTIONS
from .rules.table import RULES, RuleName
