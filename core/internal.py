"""All of the core that the add-on may use. It is as private as the rest.

The add-on reads curves into a `Batch` and its `Extras`, and asks for a `Plan` of each `Request`.
That computes its `Result`.
"""

from .base import tuning
from .base.arrays import Bools, Floats, Ints, offsets_of, ranges
from .base.batch import Batch
from .base.bezier import aim_vector_handles, catmull_rom_handles, curved_curves, flatten_bezier
from .base.boxes import TooManyOverlaps
from .base.chains import chain_edges, connected_groups
from .base.option_kinds import Choice, Flag, Number, Option, Switch, options_of
from .base.transforms import (
    is_affine_image,
    is_flat,
    shape_alike,
    shaping_transform,
    transformed,
    with_shared_z_up,
    without_rounding_noise,
)
from .base.vectors import lengths_along
from .cable.catenary import catenary
from .cable.lay import Laid, Material, Span, find_cuts, lay
from .cable.obstacles import Obstacles
from .cable.route import NoWay
from .cable.splines import LaidSplines, can_be_laid, outline_of
from .cable.stops import best_order, spans_through
from .camera.journey import TURNING_BACK, shares_of_length, stops_of, turns_back
from .camera.timing import Key, Pace, timing_keys
from .checks.comb import comb
from .checks.movement import measure_movement
from .checks.preview import edge_pairs, is_smooth_already
from .checks.sizes import count_collapsed, greatest_swing, typical_size
from .cleaning.kinds import KINDS
from .handles.conversion import BezierConversion, would_move_far
from .handles.keep_shape import few_knots
from .handles.new_knots import types_for_new_knots
from .handles.supple_handles import ALIGNED, FREE, VECTOR, Knots, Update, ruled_knots, update_knots
from .network.crossing_check import adds_crossings
from .network.loose_ends import Joined, join_loose_ends
from .options import MAX_DEPTH, MAX_POINTS, Ends, NoiseName, Options, SplineType
from .outline.curved_input import Beziers
from .outline.extras import Extras
from .outline.from_above import upright_loops
from .outline.nurbs import Nurbs
from .pipeline import Request, make_plans
from .plan import Plan, Result
from .refining.fills import FillMapping, keep_fills
from .refining.refiner import Advance
from .refining.trace import Trace
from .rules.rule import RULE_OPTIONS
from .rules.table import RULES, RuleName
