"""The four cars of a merge, by the paper's names. Logs and the screen use the same names."""

from typing import Final, Literal

MERGER: Final = "C"  # the CAV (connected automated vehicle) that wants the next lane
PARTNER = "1"  # the CAV that cooperates, from that lane
HUMAN: Final = "H"  # the HDV (human-driven vehicle)
SLOW = "U"  # the slow car ahead of C

Drivable = Literal["C", "H"]  # the cars that a person may drive

CAVS = (MERGER, PARTNER)
ROLES = {MERGER: "merger", PARTNER: "partner", HUMAN: "human", SLOW: "slow"}  # as settings and attributes call them

# The paper's four barriers (8): the CAV that owns the ellipse, and the car that must stay out of it.
# The log's format rests on these four. Add a barrier of your own in paper/neighbours.py or paper/cbf.py.
PAIRS = {"CH": (MERGER, HUMAN), "1C": (PARTNER, MERGER), "1H": (PARTNER, HUMAN), "UC": (MERGER, SLOW)}
