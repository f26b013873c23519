"""The keys that say how much of its path a camera has behind it."""

from typing import Literal, NamedTuple

#: "even" has one speed, and "loop" too, but arrives a frame after the last. "eased" speeds up until
#: the middle, and "steady" only at the start.
Pace = Literal["even", "loop", "eased", "steady"]

# At a steady pace, this share of the frames is for speeding up, and as much for slowing down.
RAMP = 0.15


class Key(NamedTuple):
    frame: float
    share: float
    #: Blender's names for how it goes on to the next key.
    interpolation: str
    easing: str = "AUTO"


def timing_keys(start: float, end: float, pace: Pace) -> list[Key]:
    if pace != "steady":
        interpolation = "BEZIER" if pace == "eased" else "LINEAR"
        return [Key(start, 0.0, interpolation), Key(end + (pace == "loop"), 1.0, interpolation)]
    # While the speed grows evenly, the camera covers half of what it would at full speed.
    frames = RAMP * (end - start)
    share = RAMP / 2 / (1 - RAMP)
    return [
        Key(start, 0.0, "QUAD", "EASE_IN"),
        Key(start + frames, share, "LINEAR"),
        Key(end - frames, 1 - share, "QUAD", "EASE_OUT"),
        Key(end, 1.0, "LINEAR"),
    ]
