"""The way from points to a smooth curve. Every call goes through `make_plans`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .base.batch import Batch
from .base.transforms import transformed
from .cleaning.clean_up import clean_up
from .network.apart import keep_apart
from .network.joins import join_ends
from .options import Options
from .outline.extras import Extras, into_shaping_space
from .outline.junctions import junctions_among
from .outline.prepare import find_outline
from .plan import Plan


class Request(NamedTuple):
    """The options of requests that are planned together may differ only in `ends`."""

    batch: Batch
    options: Options
    extras: Extras = Extras()


def make_plans(*groups: Sequence[Request]) -> list[Plan]:
    """One plan for each request, in order. Curves meet and avoid only those of their own group."""
    options = groups[0][0].options
    if options.junctions:
        groups = tuple(map(_with_junctions, groups))
    planned = [[_plan(*request) for request in group] for group in groups]
    if options.junctions:
        planned = list(map(join_ends, planned))
    if options.apart and options.changes_points:
        # Keeping lines apart computes every result, so the limit has to be checked first.
        options.check_size(sum(plan.size for plans in planned for plan in plans))
        planned = list(map(keep_apart, planned))
    return [plan for plans in planned for plan in plans]


def _plan(batch: Batch, options: Options, extras: Extras) -> Plan:
    """The stages, in their order."""
    if batch.dims == 2:
        options = replace(options, heights=False)
    batch, extras = into_shaping_space(batch, extras)
    # Stage 1 decides which points count and which are pinned. Clean Up then takes out the noise.
    outline, corners = find_outline(batch, options, extras)
    findings = None
    if options.clean and outline.active.any():
        outline, corners, findings = clean_up(outline, options, extras)
    # Stage 2 refines the outline by the rule, and stage 3 samples it. `Plan.compute` runs both.
    return Plan(outline, options, replace(extras, corners=corners), findings)


def _with_junctions(requests: Sequence[Request]) -> list[Request]:
    batches = [transformed(each.batch, each.extras.to_shared) for each in requests]
    found = zip(requests, junctions_among(batches, requests[0].extras.precision), strict=True)
    return [each._replace(extras=replace(each.extras, junctions=at)) for each, at in found]
