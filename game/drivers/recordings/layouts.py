"""The layouts that are recognised by their columns, with what each one's own documentation says of it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from game.drivers.recordings.cells import value_of
from game.drivers.recordings.headings import heading
from game.drivers.recordings.table import Table


@dataclass(frozen=True, slots=True)
class Layout:
    name: str
    headings: Mapping[str, str] = field(default_factory=dict)  # each quantity's, in lower case and without marks
    units: Mapping[str, str] = field(default_factory=dict)  # where a heading gives none
    rate: float | None = None  # [Hz] of the frame numbers
    y_rightward: bool = False  # seen along +x
    position: str = "centre"  # the point of a body that x and y give: "centre", "front" or "corner"
    size: tuple[float, float] = (4.5, 1.8)  # [m] the length and width of a car for which the file has none


PLAIN = Layout("a table")
# Local_Y runs along the road, and Local_X to the right from its left edge.
NGSIM = Layout(
    "NGSIM",
    {"id": "vehicleid", "frame": "frameid", "t": "globaltime", "x": "localy", "y": "localx", "v": "vvel"}
    | {"length": "vlength", "width": "vwidth", "lane": "laneid"},
    {"t": "ms", "x": "ft", "v": "ft/s"},
    rate=10.0,
    y_rightward=True,
    position="front",
)
# An image's axes: y points down, and x and y are the upper left corner of a box of this width and height.
HIGHD = Layout("highD", {"length": "width", "width": "height"}, rate=25.0, y_rightward=True, position="corner")
# The angle is a compass bearing. The output holds no sizes, so every car has that of SUMO's default type.
SUMO = Layout("SUMO", {"theta": "vehicleangle angle", "lane": ""}, {"theta": "deg"}, position="front", size=(5.0, 1.8))

_NGSIM_HEADER = (
    "Vehicle_ID Frame_ID Total_Frames Global_Time Local_X Local_Y Global_X Global_Y v_Length v_Width v_Class v_Vel "
    "v_Acc Lane_ID"
)
_NGSIM_WIDTHS = (18, 24)  # columns of the freeways' text files, and of the streets'
_SPEED_OF_A_CAR = re.compile(r"v_(C|H|U|T?[0-9]+)|[Ss]peed_?([0-9]+)")


def recognise(table: Table) -> tuple[Layout, list[str]]:
    """Return the table's layout and its headings, which NGSIM's text files leave to their documentation."""
    if not table.has_header and len(table.names) in _NGSIM_WIDTHS:
        times = [value_of(cell) or 0.0 for cell in table.first_cells(3)]
        if times and all(1e9 < time < 2e12 for time in times):
            return NGSIM, _NGSIM_HEADER.split() + table.names[len(_NGSIM_HEADER.split()) :]
    names = {heading("x", name).name for name in table.names}
    if names & {"frameid", "globaltime"} and ("vvel" in names or {"vehicleid", "localx", "localy"} <= names):
        return NGSIM, table.names
    if {"frame", "id", "x", "y"} <= names and not names & {"t", "time", "timestamp", "length"}:
        return HIGHD if "xvelocity" in names or {"width", "height"} <= names else PLAIN, table.names
    if {"timesteptime", "vehicleid"} <= names or {"time", "id", "x", "y", "angle", "speed"} <= names:
        return SUMO, table.names
    return PLAIN, table.names


def cars_side_by_side(names: list[str]) -> list[str]:
    """Return the cars of a table that has columns for each, as our export does (v_C, v_H) or OpenACC (Speed1)."""
    return [found[1] or found[2] for name in names if (found := _SPEED_OF_A_CAR.fullmatch(name))]


def headings_of_car(names: list[str], car: str, cars: list[str]) -> list[str]:
    """Return the headings with this car's mark taken off, and those of the other cars blank."""
    marked = re.compile(rf"([A-Za-z]+)(?:_|(?=[0-9]))({'|'.join(cars)})")
    return [(found[1] if found[2] == car else "") if (found := marked.fullmatch(name)) else name for name in names]
