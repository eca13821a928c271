"""The layouts that are recognised by their columns, with what each one's own documentation says of it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from game.drivers.recordings.cells import value_of
from game.drivers.recordings.headings import heading, squashed
from game.drivers.recordings.table import Table
from game.errors import InputError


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

EXPORTED = ("t", "id", "x", "y", "theta", "v", "length", "width")  # the headings of `safemerge export --cars`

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
    if {"id", "x", "y"} <= names and "length" not in names:
        only_frames = "frame" in names and not names & {"t", "time", "timestamp"}
        if ({"width", "height"} <= names and (only_frames or _is_box(table))) or (only_frames and "xvelocity" in names):
            return HIGHD, table.names
    if table.names == ["timestep_time"]:
        raise InputError("it holds no cars")
    if "timesteptime" in names and names & {"personid", "containerid"} and "vehicleid" not in names:
        # SUMO names the columns after the first thing that it writes.
        return SUMO, [re.sub("(?i)^(person|container)", "vehicle", name) for name in table.names]
    if {"timesteptime", "vehicleid"} <= names or {"time", "id", "x", "y", "angle", "speed"} <= names:
        return SUMO, table.names
    return PLAIN, table.names


def _is_box(table: Table) -> bool:
    """Whether 'width' and 'height' are a car's length and width, as seen from above."""
    names = [heading("x", name).name for name in table.names]
    widths, heights = (map(value_of, table.first_cells(names.index(name))) for name in ("width", "height"))
    longer = [(width or 0) > max(3.0, 1.5 * (height or 0)) for width, height in zip(widths, heights, strict=True)]
    return 2 * sum(longer) > len(longer)


class SumoVehicles:
    """Tells the vehicles in SUMO's CSV from the persons and containers that share their columns."""

    def __init__(self, table: Table, headings: list[str]) -> None:
        names = [squashed(name).removeprefix("vehicle") for name in headings]
        self.places = {name: names.index(name) for name in ("id", "lane", "type", "tag") if name in names}
        # The first row under 'vehicle_id' is a vehicle. If it has no lane, the simulation was mesoscopic and none has.
        lanes = table.first_cells(self.places["lane"]) if "lane" in self.places else []
        self._has_lanes = any(lanes) or (bool(lanes) and "vehicleid" not in map(squashed, table.names))
        self.has_others = not {"personid", "containerid"}.isdisjoint(map(squashed, table.names))

    def rows(self, cells: Mapping[int, list[str]]) -> list[bool]:
        columns = [cells[place] for place in self.places.values()]
        return [self._is_vehicle(dict(zip(self.places, row, strict=True))) for row in zip(*columns, strict=True)]

    def _is_vehicle(self, row: dict[str, str]) -> bool:
        on_foot = row.get("type") in ("DEFAULT_PEDTYPE", "DEFAULT_CONTAINERTYPE") or (
            self._has_lanes and not row["lane"]
        )
        return row.get("id") != "" and not on_foot and row.get("tag") not in ("person", "container")


def cars_side_by_side(names: list[str]) -> list[str]:
    """Return the cars of a table that has columns for each, as our export does (v_C, v_H) or OpenACC (Speed1)."""
    return [found[1] or found[2] for name in names if (found := _SPEED_OF_A_CAR.fullmatch(name))]


def headings_of_car(names: list[str], car: str, cars: list[str]) -> list[str]:
    """Return the headings with this car's mark taken off, and those of the other cars blank."""
    marked = re.compile(rf"([A-Za-z]+)(?:_|(?=[0-9]))({'|'.join(cars)})")
    return [(found[1] if found[2] == car else "") if (found := marked.fullmatch(name)) else name for name in names]
