"""The rules' tuned numbers, which the node groups share. docs/maths.md shows where each acts."""

# Nearly doubled points.

#: Neighbours that are closer than the first share of the edges on both sides are one point, if the
#: line makes a detour of the second angle through them. Otherwise they are a small chamfer.
NEARLY_DOUBLED, DETOUR = 1 / 200, 0.1
#: Neighbours that are closer than this share are one point even without a detour.
TOO_CLOSE = 1e-4
#: A point is in line if it turns by fewer radians, which allows for rounded coordinates. Its radius
#: or tilt is in line if it differs from an even change by at most this share.
IN_LINE, EVEN_CHANGE = 2e-3, 0.01

# The stable rule.

#: A and B are clamped to at least this. No parabola has negative ones, and the trust is then zero.
LEAST_COEFFICIENT = 1e-12
#: The trust in the paper's estimate rises from 0 at the first ratio to 1 at the second.
TRUSTED_SPEED_RATIO = (0.2, 0.45)
TRUSTED_CHORD_RATIO = (0.15, 0.4)
#: The trust also grows with the square of the turn's sine. It is 1 from this, halved at each step.
TRUSTED_SINE = 0.025
#: An outer edge is shortened to at most this many times the middle edge's speed.
MAX_SPEEDUP = 3.0

# The Arcs rule's tangents. Each candidate has an error, which is roughly an angle in radians.

#: The circle through a point and its neighbours leaves an edge at some angle. The point counts as
#: sampled from a curve above the first cosine, and as placed by hand below the second.
SAMPLED_COSINE, PLACED_COSINE = 0.8, 2 / 3
#: The turn at a placed point, times these, is added to the errors of the candidates at that point,
#: of the five-point curves beside it, and of the circles through it. So a rectangle is no circle.
OWN_DOUBT, NEIGHBOUR_DOUBT, SIDE_DOUBT = 0.5, 2.0, 0.25
#: A circle's error per radian of turn. It is high, so that only a straight gets a small error.
BEND_ERROR = 3.0
#: The error per radian between one side's circle and the other side's edge.
TOUCH_ERROR = 20.0
#: The error per radian by which the two sides' circles disagree, so that neither decides alone.
SIDE_SPREAD, CURVE_SPREAD = 1 / 5, 1 / 30
#: The same where two straights meet, so that the blend does not jump from one to the other.
STRAIGHTS_SPREAD = 0.15
#: The conic's error per twist and per angle to the spiral. It is low, so that ellipses stay exact.
CONIC_ERROR = 0.3
#: The spiral's weight where two of five points coincide, so that they determine no conic.
CONIC_FALLBACK = 1e-3
#: The cautious guess's error per radian of turn, and its minimum, which hides rounding noise.
CAUTIOUS_ERROR, CAUTIOUS_FLOOR = 0.6, 1e-4

# The Arcs rule's handles, over the length of their edge.

#: Shorter ones would look like a corner, and longer ones swell.
SHORTEST_HANDLE, LONGEST_HANDLE = 0.1, 0.6
#: The share of a narrow peak's width that a handle may cross, and the shortest handle there.
PEAK_ROOM, LEAST_ROOM = 0.6, 1e-3

# Exact Shapes. Each pair says where the trust is full, and where it is gone.

#: How far six points miss one conic or one plane, over how far they bend away from their chord.
CONIC_MISS = (3e-4, 1.7e-3)
#: By how many radians a circle misses a straight or the next circle, over the turn at its middle.
ARC_MISS = (2e-3, 2e-2)
#: The turn at a point of an arc, as the distance between two unit edges: 70° and 85°.
ARC_TURN = (1.15, 1.35)
#: The ratio of two neighbouring steps along a shape. A chamfered box has a large one.
STEP_RATIO = (3.0, 4.0)
#: The ratio of the edges themselves counts by this share, since a slanted view stretches some.
CHORD_SHARE = 0.7
#: The stricter ratio for a window that no neighbour confirms.
LONE_RATIO = (2.0, 2.5)
#: A stricter ratio holds where an edge and the next but one are square, by this cosine.
BOX_RATIO, BOX_COSINE = (2.0, 2.4), (0.01, 0.1)
#: The area of the triangle that closes a window, over that of the one before. It is zero where the
#: sixth point equals the first. This pair is reversed: the trust is zero at its first value.
CLOSING_AREA = (0.02, 0.1)
#: How far a shape's last tangent may turn the edge beyond it. A longer edge may turn less.
SHAPE_END_TURN = (0.25, 0.6)

# The Fair rule.

#: Times that the tangents are turned, and the share of the way each time. A fixed count keeps the
#: rule local, and lets nodes do it.
ROUNDS, STRIDE = 6, 0.9
#: A handle's length depends this much on the angle at its own end, as in Hobby's spline.
OWN_COSINE = 0.62
#: Over the length of its edge. Longer ones swing wide round sharp turns.
LONGEST_FAIR_HANDLE = 0.48
#: Keeps the pull on a tangent finite where a line folds right back.
FOLD_MARGIN = 1e-3
#: An edge whose handle is shortened to less than this share gets less weight in the curvature.
FULL_SAY = 0.1
#: An end edge is a circular arc while the cosine of its angle is above the first value. It relaxes
#: until the second, where the end is half straight, as a loose wire is. Otherwise it would balloon.
ROUND_END, LOOSE_END = 0.65, 0.05
