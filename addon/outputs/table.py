"""All outputs, by name."""

from ...core.internal import Choice
from .duplicate import Duplicate
from .handles.output import Handles
from .live.output import Live
from .modifier.output import Modifier
from .output import Output
from .replace import Replace

#: Scripts may use an output's position, so a new one goes last.
OUTPUTS: dict[str, type[Output]] = {
    each.name: each for each in (Replace, Duplicate, Live, Modifier, Handles)
}
OUTPUT = Choice(
    default=Replace.name,
    label="Output",
    help="Where the smooth curve goes",
    values={name: each.help for name, each in OUTPUTS.items()},
)
