"""Plan several batches at once, so that their curves meet and avoid each other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..base.batch import Batch
from ..base.transforms import transformed
from ..cleaning.clean_up import clean_up
from ..options import Options
from ..outline.extras import Extras, into_shaping_space
from ..outline.junctions import junctions_among
from ..outline.prepare import find_outline
from ..plan import Plan
from .apart import keep_apart
from .joins import join_ends


class Request(NamedTuple):
    """The options of requests that are planned together may differ only in `ends`."""

    batch: Batch
    options: Options
    extras: Extras = Extras()


def plan_together(requests: Sequence[Request]) -> list[Plan]:
    """One plan for each request. Their curves meet and avoid each other as the options ask."""
    return plan_groups([requests])[0]


def plan_groups(groups: Sequence[Sequence[Request]]) -> list[list[Plan]]:
    """Curves meet and avoid only those of their own group. The limit on points is for them all."""
    planned = [_plan_group(requests) for requests in groups]
    if not planned or not (options := planned[0][0].options).apart or not options.changes_points:
        return planned
    # Keeping lines apart computes every result, so the limit has to be checked first.
    options.check_size(sum(plan.size for plans in planned for plan in plans))
    return [keep_apart(plans) for plans in planned]


def _plan_group(requests: Sequence[Request]) -> list[Plan]:
    _, options, extras = requests[0]
    if options.junctions:
        batches = [transformed(each.batch, each.extras.to_shared) for each in requests]
        found = zip(requests, junctions_among(batches, extras.precision), strict=True)
        requests = [r._replace(extras=replace(r.extras, junctions=each)) for r, each in found]
    plans = [_plan(*request) for request in requests]
    return join_ends(plans) if options.junctions else plans


def _plan(batch: Batch, options: Options, extras: Extras) -> Plan:
    if batch.dims == 2:
        options = replace(options, heights=False)
    batch, extras = into_shaping_space(batch, extras)
    outline, corners = find_outline(batch, options, extras)
    findings = None
    if options.clean and outline.active.any():
        outline, corners, findings = clean_up(outline, options, extras)
    return Plan(outline, options, replace(extras, corners=corners), findings)
