"""Compare the crossings of smooth lines with those of their input."""

from collections.abc import Sequence

from ..base.arrays import Bools
from ..base.batch import Batch
from ..base.tolerances import SAME_POINT
from ..outline.curved_input import FLAT_POINTS, flattening_places
from ..plan import Plan
from ..result import SEGMENT_EDGES, Result
from .crossings import Crossings, find_crossings, unmatched
from .planes import View


class CrossingCheck:
    def __init__(self, plans: Sequence[Plan], parts: int = FLAT_POINTS) -> None:
        """Each given cubic of the input is taken as so many straight `parts`."""
        self._options = options = plans[0].options
        # Only a shared border has to forgive the rounding of two objects' transforms.
        self._precision = plans[0].extras.precision if options.junctions else SAME_POINT
        #: Each plan's outline as polylines in the shared space.
        self.inputs = [
            plan.in_shared_space(
                plan.outline.split(flattening_places(plan.outline.has_cubic, parts)).batch
            )
            for plan in plans
        ]
        measured = [
            plan.outline.tolerances for plan in plans if plan.outline.tolerances is not None
        ]
        self._cleaned_by = max((float(each.max(initial=0)) for each in measured), default=0.0)
        self._view = View(Batch.joined(self.inputs))
        self._given = self._crossings_of(self.inputs)

    def lost_and_new(
        self, lines: Sequence[Batch], curves: Bools | None = None
    ) -> tuple[Crossings, Crossings]:
        """The crossings that only the input has, and those that only the smooth `lines` have.

        With `curves`, the lines of all other curves are empty, and their crossings do not count.
        """
        options, given = self._options, self._given
        if curves is not None:
            given = given.take(curves[given.curves[0]] & curves[given.curves[1]])
        found = self._crossings_of(lines)
        slack = options.denoise + (options.tolerance or options.spacing or 0)
        slack += self._cleaned_by
        lost, new = unmatched(given, found, slack)
        # The small loops of a noisy line are meant to go.
        return given.take(lost & (not options.denoise)), found.take(new)

    def _crossings_of(self, lines: Sequence[Batch]) -> Crossings:
        return find_crossings(self._view.of(Batch.joined(lines)), self._precision)


def adds_crossings(plan: Plan, result: Result) -> bool:
    # Lines that touch cross or not by how they are flattened, so that has to be the same for both.
    check = CrossingCheck([plan], FLAT_POINTS if result.handles is None else SEGMENT_EDGES)
    _, new = check.lost_and_new([plan.result_in_shared_space(result)])
    return bool(new.edges.size)
