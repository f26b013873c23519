"""The rules' tuned numbers, which the node groups share. docs/maths.md shows where each acts."""

# Nearly doubled points.

#: Neighbours may be one point if they are closer than this share of the edges on both sides.
NEARLY_DOUBLED = 1 / 200
#: They are if the line makes a detour of so many radians through them. Otherwise they are a
#: chamfer.
DETOUR = 0.1
#: Neighbours that are closer than this share are one point even without a detour.
TOO_CLOSE = 1e-4
#: A point is in line if it turns by fewer radians, which allows for rounded coordinates.
IN_LINE = 2e-3
#: A radius or a tilt is in line if it differs from an even change by at most this share.
EVEN_CHANGE = 0.01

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

#: The circle through a point and its neighbours leaves an edge at some angle. Above this cosine of
#: it, the point counts as sampled from a curve.
SAMPLED_COSINE = 0.8
#: Below this cosine, the point counts as placed by hand.
PLACED_COSINE = 2 / 3
#: The turn at a placed point, times this, is added to the error of each candidate there. So a
#: rectangle is no circle.
OWN_DOUBT = 0.5
#: The same for the five-point curves beside that point.
NEIGHBOUR_DOUBT = 2.0
#: The same for the circles through that point.
SIDE_DOUBT = 0.25
#: A circle's error per radian of turn. It is high, so that only a straight gets a small error.
BEND_ERROR = 3.0
#: The error per radian between one side's circle and the other side's edge.
TOUCH_ERROR = 20.0
#: The error of one side's circle, per radian by which it disagrees with the other side's.
SIDE_SPREAD = 1 / 5
#: The error of a five-point curve, per radian of that disagreement.
CURVE_SPREAD = 1 / 30
#: The same where two straights meet, so that the blend does not jump from one to the other.
STRAIGHTS_SPREAD = 0.15
#: The conic's error per twist and per angle to the spiral. It is low, so that ellipses stay exact.
CONIC_ERROR = 0.3
#: The spiral's weight where two of five points coincide, so that they determine no conic.
CONIC_FALLBACK = 1e-3
#: The cautious guess's error, per radian of turn.
CAUTIOUS_ERROR = 0.6
#: Its least error, which hides rounding noise.
CAUTIOUS_FLOOR = 1e-4

# The Arcs rule's handles, over the length of their edge.

#: A handle that is shorter, over its edge, would look like a corner.
SHORTEST_HANDLE = 0.1
#: A longer one would make the edge swell.
LONGEST_HANDLE = 0.6
#: The share of a narrow peak's width that a handle may cross.
PEAK_ROOM = 0.6
#: The shortest handle in such a peak, over its edge.
LEAST_ROOM = 1e-3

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
#: A stricter ratio holds where an edge and the next but one are at right angles.
BOX_RATIO = (2.0, 2.4)
#: The cosine of the angle between them that counts as such.
BOX_COSINE = (0.01, 0.1)
#: The area of the triangle that closes a window, over that of the one before. It is zero where the
#: sixth point equals the first. This pair is reversed: the trust is zero at its first value.
CLOSING_AREA = (0.02, 0.1)
#: How far a shape's last tangent may turn the edge beyond it. A longer edge may turn less.
SHAPE_END_TURN = (0.25, 0.6)

# The Fair rule.

#: How often the tangents are turned. A fixed count keeps the rule local, and lets nodes do it.
ROUNDS = 6
#: The share of the way that they are turned each time.
STRIDE = 0.9
#: A handle's length depends this much on the angle at its own end, as in Hobby's spline.
OWN_COSINE = 0.62
#: Over the length of its edge. Longer ones swing wide round sharp turns.
LONGEST_FAIR_HANDLE = 0.48
#: Keeps the pull on a tangent finite where a line folds right back.
FOLD_MARGIN = 1e-3
#: An edge whose handle is shortened to less than this share gets less weight in the curvature.
HANDLE_RATIO_FOR_FULL_WEIGHT = 0.1
#: An end edge is a circular arc while the cosine of its angle is above this.
ROUND_END = 0.65
#: At this cosine the end is half straight, as a loose wire is. Otherwise it would balloon.
LOOSE_END = 0.05
