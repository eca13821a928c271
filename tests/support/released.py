"""What releases 0.1.0 and 0.2.0 documented and recorded. Later releases may add to all of it, and take nothing away."""

import gzip
import json
from pathlib import Path

_FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
LOGS = _FIXTURES / "logs-0.1.0"
MANUAL = _FIXTURES / "manual-0.1.0"  # its manual's examples, and what its `safemerge config` printed
LOGS_2, MANUAL_2 = _FIXTURES / "logs-0.2.0", _FIXTURES / "manual-0.2.0"
HOME_2, STUDY_2 = _FIXTURES / "home-0.2.0", _FIXTURES / "study-0.2.0"

BRIEF = ("--set", "manoeuvre.time_limit=0.1")
CONTROLLERS = ["event-triggered", "anticipating", "time-driven", "time-driven-known"]
FAMILIES = ["blocking", "luring", "brake-checking", "tailgating", "swerving", "ramming"]
PAIRS = {"CH", "1C", "1H", "UC"}
SUMMARY = {
    *("outcome", "t_f", "side", "energy", "min_b", "min_b_manoeuvre", "qp_solves", "qp_infeasible"),
    *("event_limit_ticks", "peak_lateral_accel", "duration", "contact", "violation_while_feasible"),
    *("outside_guarantee", "reading", "error"),
}
SUMMARY_2 = SUMMARY | {
    *("min_b_traffic", "peak_jerk", "min_ttc", "imposed_braking", "guard_time", "traffic_contacts"),
    *("score", "medal", "distance", "merges", "merges_tried"),
}
CSV_COLUMNS = [
    "t",
    *(f"{name}_{car}" for car in "C1HU" for name in ("x", "y", "theta", "v")),
    *("u_C", "phi_C", "u_1", "phi_1", "u_H", "phi_H", "b_CH", "b_1C", "b_1H", "b_UC", "feasible"),
]


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def lines_of(log):
    """Read a log as a user's own reader would."""
    data = Path(log).read_bytes()
    return objects(gzip.decompress(data) if str(log).endswith(".gz") else data)


def flat(tree, prefix=""):
    """Return nested settings under the dotted keys that --set takes."""
    if not isinstance(tree, dict):
        return {prefix[:-1]: tree}
    return {key: leaf for name, value in tree.items() for key, leaf in flat(value, f"{prefix}{name}.").items()}
