"""Where new points lie on the input."""

import numpy as np


class Places:
    """New point j lies `fraction[j]` of the way along edge `edge[j]` of the outline."""

    def __init__(self, size: int) -> None:
        self.edge = np.zeros(size, dtype=np.int32)
        self.fraction = np.zeros(size, dtype=np.float32)
        #: A closed result starts near its first input point: 1 or -1 where it overlaps that point.
        self.lap = np.zeros(size, dtype=np.int8)
