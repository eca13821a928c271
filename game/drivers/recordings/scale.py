"""Checks the unit of a file's lengths against the sizes of cars and lanes."""

import math

import numpy as np

from game.drivers.recordings.cells import Array
from game.drivers.recordings.lanes import misfit
from game.drivers.recordings.layouts import NGSIM, SUMO
from game.drivers.recordings.samples import Samples
from game.errors import InputError

ASK_UNITS = "give the units, as in --units x=ft,v=ft/s,t=ms or --units x=m,v=m/s,t=s"
_SIZES = {"width": (1.0, 4.0, "wide"), "length": (1.5, 30.0, "long")}  # [m] between which the median must lie
_NARROWEST_LANE = 1.8  # [m] A lane of 3.7 m that is taken for feet has 1.1 m.
_MOST_LANES = 12
_FOOT = 0.3048  # [m]
_EQUATOR, _ECCENTRICITY = 6_378_137.0, 0.0818192  # [m], of WGS 84


def check_sizes(samples: Samples) -> None:
    """Refuse a unit that was only assumed, if it makes the cars implausible."""
    for quantity, (least, most, word) in _SIZES.items():
        if quantity in samples.raw and not samples.columns[quantity].stated and (samples[quantity] > 0).any():
            size = float(np.median(samples[quantity][samples[quantity] > 0]))
            if not least <= size <= most:
                ask = f"give its unit, as in --units {quantity}=m" if _is_stated(samples) else ASK_UNITS
                raise samples.chosen.refusal(f"cars {size:.1f} m {word} are implausible; {ask}")
    if samples.layout is NGSIM and _is_unchecked(samples) and "lane" in samples.raw and "y" in samples.raw:
        # Its lanes are numbered from the edge at which Local_X is 0. Higher numbers are ramps and turning bays.
        numbers = np.array([int(label) if label.isdecimal() else 0 for label in samples.labels["lane"]] + [0])
        lane = numbers[np.nan_to_num(samples.raw["lane"], nan=-1).astype(int)]
        rows = (lane >= 1) & (lane <= 6) & ~np.isnan(samples["y"])
        if rows.any() and (width := np.median(np.abs(samples["y"][rows]) / (lane[rows] - 0.5))) < _NARROWEST_LANE:
            raise samples.chosen.refusal(f"lanes {width:.1f} m wide are implausible; {ASK_UNITS}")


def check_lanes(samples: Samples, straight: Array) -> None:
    """Refuse metres that are really feet, or the reverse, by the places y [m] at which cars kept their lanes."""
    if _is_unchecked(samples) and samples.layout is not SUMO and len(straight):
        factor, other = (1 / _FOOT, "metres") if samples.columns["y"].unit == "ft" else (_FOOT, "feet")
        (as_read, found), (otherwise, lanes) = misfit(straight), misfit(straight * factor)
        plausible = lanes.number > 1 and 2.7 < lanes.width < 4.6
        if plausible and (found.number > _MOST_LANES or as_read > max(0.05, 2 * otherwise)):
            raise samples.chosen.refusal(f"its cars keep to plausible lanes only if it is in {other}; {ASK_UNITS}")


def _is_stated(samples: Samples) -> bool:
    return any(samples.columns[name].stated for name in "xy" if name in samples.columns)


def _is_unchecked(samples: Samples) -> bool:
    return not _is_stated(samples) and "width" not in samples.raw


def project_degrees(samples: Samples) -> None:
    """Turn SUMO's longitude and latitude into metres east and north. In another table, either could be x."""
    raw = samples.raw
    if "x" not in raw or "y" not in raw or _is_stated(samples):
        return
    within = np.nanmax(np.abs([raw["x"], raw["y"]])) <= 180
    spread = max(np.nanmax(raw[name]) - np.nanmin(raw[name]) for name in "xy")
    travels = "v" in raw and np.nanmean(raw["v"]) * samples["t"].max() > 10
    if not (within and 0 < spread < 1 and (travels or len(samples.labels.get("id", ())) > 1)):
        return
    if samples.layout is not SUMO:
        raise InputError("x and y span less than 1 m; turn degrees into metres, or give their unit, as in --units x=km")
    latitude = math.radians(np.nanmean(raw["y"]))
    flattening = 1 - (_ECCENTRICITY * math.sin(latitude)) ** 2
    radii = {"x": math.cos(latitude) / flattening**0.5, "y": (1 - _ECCENTRICITY**2) / flattening**1.5}
    for name, radius in radii.items():
        raw[name] = np.radians(raw[name] - np.nanmin(raw[name])) * _EQUATOR * radius
    raw.pop("theta", None)  # Its north is that of SUMO's map, which may be some degrees off.
    samples.remarks.append("x and y are longitude and latitude, and were turned into metres")
