"""All of the core that the add-on may use. It is as private as the rest.

The add-on reads curves into a `Batch` and its `Extras`, and asks for a `Plan` of each `Request`.
That computes its `Result`.
"""

from . import tuning
from .apart import adds_crossings
from .arrays import Bools, Floats, Ints, is_affine_image, offsets_of, ranges
from .batch import Batch
from .boxes import TooTangled
from .catenary import catenary
from .comb import comb
from .extent import collapsed, typical_size
from .fills import FillPlacement, keep_fills
from .kinds import Choice, Flag, Number, Option, Switch, options_of
from .knots import (
    ALIGNED,
    FREE,
    VECTOR,
    Knots,
    Update,
    ruled_knots,
    types_for_new_knots,
    update_knots,
)
from .options import MAX_DEPTH, MAX_POINTS, Ends, Options, Rule
from .plan import KnotPlan, Plan, Result
from .prepare.bezier import aim_vector_handles, catmull_rom_handles, curved_curves
from .prepare.chains import chain_edges
from .prepare.heights import upright_loops
from .prepare.nurbs import Nurbs
from .prepare.shapes import Beziers
from .prepare.stage import Extras
from .rule.refine import Advance
from .space import is_flat, placed, rounded_space, seen_along_own_z, shape_alike, shaping_space
from .together import Request, plan_groups, plan_together
from .trace import Trace
