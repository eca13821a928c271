"""One scene, written in many ways. Each gives the plain file's lanes and lane change, or a refusal with its cause."""

import gzip
import math
from typing import NamedTuple

import numpy as np
import pytest

from game import InputError
from game.drivers.recordings import traffic
from game.drivers.recordings.drive import read_drive
from game.drivers.recordings.hints import Hints
from game.drivers.recordings.sources import Limit

FOOT, WIDTH = 0.3048, 3.4
TIMES = (np.arange(61) / 5).tolist()


class Row(NamedTuple):
    t: float
    id: object
    x: float
    y: float
    v: float


def scene(v=15.0, ids=range(1, 7), start=0.0):
    """Two cars in each of three lanes. The third car moves from the right lane's neighbour to the left, at 6.1 s."""
    return [
        Row(t, name, start + 17 * n + v * t, WIDTH * (n // 2 + (n == 2) * min(max((t - 4.6) / 3, 0), 1)), v)
        for t in TIMES
        for n, name in enumerate(ids)
    ]


def text(header, rows, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in [header.split(), *rows])


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.csv", reader=traffic.read_traffic, **hints):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader(tmp_path / name, Hints(**hints))

    return read


def check(found, changer="3", cars=6, within=0.01):
    (way,) = found.carriageways
    assert (len(way.tracks), *way.lanes[:2]) == pytest.approx((cars, 3, WIDTH), abs=within)
    (change,) = found.lane_changes
    assert (change.track.id, change.from_lane, change.to_lane) == (changer, 1, 2)
    assert change.crossing == pytest.approx(6.2, abs=0.01 + 2 * within)


def turned(rows, degrees, noise=0.0):
    rng, turn = np.random.default_rng(0), np.exp(1j * math.radians(degrees))
    places = [complex(row.x, row.y) * turn + complex(*rng.normal(0, noise, 2)) for row in rows]
    return text("t id x y", [(row.t, row.id, z.real, z.imag) for row, z in zip(rows, places, strict=True)])


@pytest.mark.parametrize("degrees", [0, 0.7, -3, 12, 90, 180, 223, 270])
@pytest.mark.parametrize(("v", "noise"), [(0.1, 0), (0.7, 0), (2.4, 0), (30, 0), (1, 0.03), (15, 0.1)])
def test_a_road_may_point_any_way_at_any_speed(read, degrees, v, noise):
    check(read(turned(scene(v), degrees, noise)), within=0.01 + 3 * noise)


def test_standing_traffic_needs_headings_unless_it_is_lined_up_along_x(read):
    check(read(turned(scene(0), 0)))
    with pytest.raises(InputError, match="hardly move"):
        read(turned(scene(0), 90))
    check(read(text("t id x y theta", [(t, car, y, -x, -math.pi / 2) for t, car, x, y, _ in scene(0)])))


@pytest.mark.parametrize("radius", [500, 3000])
def test_a_bend_is_refused(read, radius):
    arcs = [(t, car, (radius - y) * np.exp(1j * x / radius)) for t, car, x, y, _ in scene(25)]
    with pytest.raises(InputError, match="one straight road"):
        read(text("t id x y", [(t, car, z.real, z.imag) for t, car, z in arcs]))


def others(*places):
    return [(t, f"other{n}", *place(t)) for n, place in enumerate(places) for t in TIMES]


@pytest.mark.parametrize("y", [-WIDTH, -6, 13])
def test_a_parked_car_makes_no_lane(read, y):
    found = read(text("t id x y", [row[:4] for row in scene()] + others(lambda _: (90, y))))
    check(found)
    assert "parked beside the road: 1" in found.reading


def test_a_stalled_car_and_a_standing_queue_stay(read):
    standing = others(lambda _: (400, 0), *(lambda _, x=x: (x, -WIDTH) for x in (10, 18, 26)))
    (way,) = read(text("t id x y", [row[:4] for row in scene()] + standing)).carriageways
    assert (len(way.tracks), *way.lanes[:2]) == pytest.approx((10, 4, WIDTH))


@pytest.mark.parametrize("far", [6, 70])
def test_a_car_from_a_ramp_makes_no_lane_and_is_mentioned(read, far):
    found = read(text("t id x y", [row[:4] for row in scene()] + others(lambda t: (20 * t, far * min(t / 8 - 1, 0)))))
    check(found, cars=7)
    assert "by a ramp, where no lane change is counted: 1" in found.reading


@pytest.mark.parametrize(("far", "wait", "lanes"), [(20, 0, 3), (5.3, 4, 3), (WIDTH, 0, 4)])
def test_a_ramp_may_have_a_number_or_run_alongside(read, far, wait, lanes):
    ramp = others(lambda t: (20 * t, -far * min(max(1 - (t - wait) / 3, 0), 1)))
    rows = [(*row[:4], 7 if row[3] < -WIDTH / 2 else round(row[3] / WIDTH)) for row in scene() + ramp]
    found = read(text("t id x y lane", rows))
    assert found.carriageways[0].lanes[:2] == pytest.approx((lanes, WIDTH), abs=0.05)
    assert "by a ramp, where no lane change is counted: 1" in found.reading


@pytest.mark.parametrize(
    "ids",
    [
        ["#1", "#2", "#3", "#4", "#5", "#6"],
        ["1", "%2", "#3", "//4", "5", "#f00"],
        ["NA", "None", "null", "nan", "-", "?"],
        ["7", "07", "007", "7.0", "7#2", "1e1"],
    ],
)
@pytest.mark.parametrize("mark", [",", "\t", " "])
@pytest.mark.parametrize("by_car", [False, True])
def test_an_id_is_any_text(read, ids, mark, by_car):
    rows = [(car, t, x, y) for t, car, x, y, _ in scene(ids=ids)]
    check(read("# two hours, 3 cameras\n" + text("id t x y", sorted(rows) if by_car else rows, mark)), ids[2])


@pytest.mark.parametrize("comment", ["#", "# ", "//"])
def test_rows_that_were_commented_out_stay_out(read, comment):
    rows = [(f"{comment}{car}" if car == 1 and t < 1 else car, t, x, y) for t, car, x, y, _ in scene()]
    found = read(text("id t x y", [*rows, ("#origin", 0, 0, 0)]))
    check(found)
    assert found.carriageways[0].tracks["1"].t[0] == 1
    assert "rows skipped as comments" in found.reading


@pytest.mark.parametrize("column", [0, 1])
def test_merged_cells_are_refused(read, column):
    rows = [[*row[:4]] for row in sorted(scene(), key=lambda row: row[column])]
    for row, _ in [pair for pair in zip(rows[1:], rows, strict=False) if pair[0][column] == pair[1][column]]:
        row[column] = ""
    with pytest.raises(InputError, match="if its cells are merged"):
        read(text("t id x y", rows))


def test_a_marked_twin_of_an_id_is_unclear(read):
    with pytest.raises(InputError, match="a comment on car '1', or another car"):
        read(text("id t x y", [(car, t, x, y) for t, car, x, y, _ in scene(ids=[1, "#1", 3])]))


def ngsim(rows, unit=FOOT, without="", clock=lambda t: 1113433135300 + round(1000 * t)):
    table = [
        {"Vehicle_ID": car, "Frame_ID": round(10 * t), "Global_Time": clock(t), "Local_Y": x / unit}
        | {"Local_X": (2.5 * WIDTH - y) / unit, "v_Vel": v / unit, "Lane_ID": 3 - round(y / WIDTH)}
        | {"v_Length": 4.4 / unit, "v_Width": 1.9 / unit}
        for t, car, x, y, v in rows
    ]
    names = [name for name in table[0] if name not in without]
    return text(" ".join(names), [[row[name] for name in names] for row in table])


@pytest.mark.parametrize("without", ["", "v_Width Lane_ID", "v_Length v_Width", "v_Length v_Width Lane_ID"])
def test_ngsim_in_metres_is_not_taken_for_feet(read, without):
    check(read(ngsim(scene(), FOOT, without)))
    with pytest.raises(InputError, match="--units x=m,v=m/s"):
        read(ngsim(scene(), 1, without))
    check(read(ngsim(scene(), 1, without), units={"x": "m", "v": "m/s"}))


@pytest.mark.parametrize("without", ["", "v_Length v_Width", "Local_X Local_Y"])
def test_nor_is_one_car_of_it(read, without):
    one = scene(ids=[1])
    assert read(ngsim(one, FOOT, without), reader=read_drive).v[0] == 15
    with pytest.raises(InputError, match="implausible; give the units"):
        read(ngsim(one, 1, without), reader=read_drive)
    assert read(ngsim(one, 1, without), reader=read_drive, units={"x": "m", "v": "m/s"}).v[0] == 15


def test_nor_is_one_car_of_several_with_only_their_places(read):
    without = "v_Length v_Width Lane_ID"
    assert read(ngsim(scene(), FOOT, without), reader=read_drive, car=1).v[0] == 15
    with pytest.raises(InputError, match="only if it is in metres"):
        read(ngsim(scene(), 1, without), reader=read_drive, car=1)


def test_a_table_in_feet_or_degrees_is_not_taken_for_metres(read):
    feet = text("t id x y", [(t, car, x / FOOT, y / FOOT) for t, car, x, y, _ in scene()])
    with pytest.raises(InputError, match="only if it is in feet"):
        read(feet)
    check(read(feet, units={"x": "ft"}))
    with pytest.raises(InputError, match="degrees"):
        read(text("t id x y", [(t, car, 8 + x / 1e5, 50 + y / 1e5) for t, car, x, y, _ in scene()]))


@pytest.mark.parametrize("spelt", ['"1,203"', "1203.0", "1 203"])
def test_a_cars_number_finds_it_however_it_is_spelt(read, spelt):
    content = ngsim(scene(ids=[998, 999, spelt]))
    assert read(content, car=1203).car[1].id == spelt.strip('"')
    assert read(content, reader=read_drive, car=1203).y[-1] == pytest.approx(WIDTH)


@pytest.mark.parametrize("rounded", ["1.11343E+12", "1113430000000"])
def test_periods_are_not_run_together_by_a_rounded_clock(read, rounded):
    first = ngsim(scene(), clock=lambda _: rounded)
    check(read(first))
    for ids, start, clock in ((range(1, 7), 900, rounded), (range(7, 13), 1, rounded), (range(7, 13), 900, 1.11344e12)):
        second = ngsim(scene(ids=ids, start=start), clock=lambda _, clock=clock: clock).partition("\n")[2]
        with pytest.raises(InputError, match="several periods"):
            read(first + second)


def test_highd_with_a_clock_is_told_from_cars_with_a_height(read):
    check(read(text("time id x y width height", [(t, car, x - 2, 30 - y, 4, 2) for t, car, x, y, _ in scene()])))
    check(read(text("frame time id x y width height", [(1, t, car, x, y, 2, 1.4) for t, car, x, y, _ in scene()])))


def sumo(rows, first="vehicle", more=(), clock=str):
    header = "timestep_time " + " ".join(
        f"{first}_{name}" for name in ("id", "x", "y", "angle", "speed", "lane", "edge")
    )
    cars = [(clock(t), car, x, y, 90, v, "road_0", "") for t, car, x, y, v in rows]
    return text(header, [*more, *cars], ";")


@pytest.mark.parametrize("first", ["person", "container"])
def test_sumos_people_and_containers_are_no_cars(read, first):
    walking = [(t, car, 50 + t, -3, 90, 1, "", "road") for t in TIMES for car in ("p", "q", 1)]
    check(read(sumo(scene(), first, walking)))
    check(read(sumo(scene()) + sumo([], more=walking).partition("\n")[2]))
    with pytest.raises(InputError, match="holds no cars"):
        read(sumo([], first, walking))


def test_sumos_headings_may_have_been_tidied(read):
    header, _, rows = sumo(scene(), "person", [(0, "p", 0, -3, 90, 1, "", "road")]).partition("\n")
    check(read(header.replace("_", " ").title() + "\n" + rows))


def test_persons_that_nothing_marks_are_refused(read):
    with pytest.raises(InputError, match="persons cannot be told"):
        read(text("timestep_time person_id person_x person_y person_speed", scene()))


def test_an_empty_column_of_speeds_is_passed_over_quietly(read, recwarn):
    check(read(text("t id x y vx", [row._replace(v="") for row in scene()])))
    assert not recwarn.list


def clock(seconds, days=True):
    day, hour, minute = int(seconds // 86_400), int(seconds // 3600 % 24), int(seconds // 60 % 60)
    return f"{day}:" * bool(day and days) + f"{hour:02}:{minute:02}:{seconds % 60:05.2f}".removesuffix(".00")


@pytest.mark.parametrize("start", [86_395, 172_795, 200_000])
def test_sumos_days(read, start):
    check(read(sumo(scene(), clock=lambda t: clock(start + t))))


@pytest.mark.parametrize("cut", [0, 3], ids=["midnight", "the hour"])
def test_a_clock_starts_again_in_rows_of_any_order(read, cut):
    rows = sorted(scene(), key=lambda row: (row.id, -row.t))
    check(read(text("t id x y", [(clock(86_395 + t, days=False)[cut:], *rest) for t, *rest, _ in rows])))


def test_sumos_longitude_and_latitude(read):
    # At 60° north, a degree is 55,800 m to the east and 111,412 m to the north.
    found = read(sumo([row._replace(x=10 + row.x / 55_800, y=60 + row.y / 111_412) for row in scene()]))
    check(found)
    assert np.ptp(found.lane_changes[0].track.x) == pytest.approx(180, abs=0.05)


def test_a_gzipped_table_is_read_within_the_limits(read, monkeypatch):
    packed = gzip.compress((plain := turned(scene(), 0)).encode("utf-16"))
    check(read(packed, "a.csv.gz"))
    with pytest.raises(InputError, match="damaged or cut short"):
        read(packed[:-20], "a.csv.gz")
    monkeypatch.setattr(traffic, "MANY_CARS", Limit(len(plain), 1000))
    with pytest.raises(InputError, match="once unpacked"):
        read(packed)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xlsx", "version https://git-lfs.github.com/spec/v1\nsize 9\n", "a Git LFS pointer, not the data"),
        ("a.csv", "/annex/objects/MD5E-s9--0.csv\n", "a git-annex pointer"),
        ("a.csv", "\n<!DOCTYPE html>\n<html>", "a web page"),
        ("a.csv", "t,id,x,y\n", "no rows"),
        ("a.tar.gz", "", "unpack it"),
        ("a.xml", '<fcd-export><timestep time="0"><person id="p"/></timestep></fcd-export>', "holds no cars"),
        ("a.csv", "timestep_time\n0.00\n1.00\n", "holds no cars"),
    ],
)
def test_what_holds_no_data_says_so(read, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)
