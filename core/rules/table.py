"""All rules, by name."""

from typing import Literal

from .arcs import ARCS
from .fair import FAIR
from .paper import PAPER
from .stable import STABLE

RuleName = Literal["stable", "paper", "arcs", "fair"]

#: Files store a rule's position here, so a new one goes last.
RULES = {"stable": STABLE, "paper": PAPER, "arcs": ARCS, "fair": FAIR}
