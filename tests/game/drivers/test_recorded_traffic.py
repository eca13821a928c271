import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

from game import InputError
from game.drivers.recordings.hints import Hints
from game.drivers.recordings.traffic import read_traffic
from game.places import CONFIGS

FOOT = 0.3048
T = np.arange(51) / 5
# A lorry in the right lane, and a car that moves from there to the left, crossing at 5.1 s.
CARS = {1: (60 + 20 * T, 0 * T, 20, 12, 2.5), 2: (25 * T, 3.6 * np.clip((T - 4.1) / 2, 0, 1), 25, 4, 1.8)}
ROWS = [(t, car, x[i], y[i], *rest) for i, t in enumerate(T) for car, (x, y, *rest) in CARS.items()]


def read(tmp_path, header, rows, delimiter=",", **hints):
    (tmp_path / "a.csv").write_text(header + "\n" + "".join(delimiter.join(map(str, row)) + "\n" for row in rows))
    return read_traffic(tmp_path / "a.csv", Hints(**hints))


def check(change):
    lorry, car = change.carriageway.tracks.values()
    lanes = change.carriageway.lanes
    assert (change.track, *change[2:]) == (car, 1.2, 5.2, 0, 1)
    assert lanes == pytest.approx((2, 3.6, lorry.y[0]))
    assert car.x - lorry.x == pytest.approx(CARS[2][0] - CARS[1][0], abs=1e-3)
    assert car.y - lorry.y == pytest.approx(CARS[2][1], abs=1e-3)
    assert (car.v[0], car.length, lorry.width) == pytest.approx((25, 4, 2.5))
    assert car.theta[25] == pytest.approx(1.8 / 25, abs=0.01)


def ngsim(later=0):
    for t, car, x, y, v, length, width in ROWS:
        frame, feet = round(10 * t), [value / FOOT for value in (5.4 - y, x + length / 2, 0, 0, length, width)]
        yield car, frame, 51, 1118846980000 + later + 100 * frame, *feet, 2, v / FOOT, 0, 2 - (y > 1.8), 0, 0, 0, 0


def test_ngsims_text_files_with_ids_used_again_in_a_later_period(tmp_path):
    found = read(tmp_path, "", [*ngsim(), *ngsim(900_000)], "   ")
    assert [change.track.id for change in found.lane_changes] == ["2", "2#2"]
    for change in found.lane_changes:
        check(change)


def test_ngsims_table_unsorted_with_repeats_and_two_locations(tmp_path):
    rows = [(*row[:2], f'"{row[3]:,}"', *row[4:6], *row[8:10], row[11]) for row in ngsim()][::-1]
    header = "Vehicle_ID,Frame_ID,Global_Time,Local_X,Local_Y,v_length,v_Width,v_Vel,Location"
    found = read(tmp_path, header, [(*row, site) for site in ("i-80", "us-101", "i-80") for row in rows], car="2#2")
    assert [len(way.tracks) for way in found.carriageways] == [2, 2]
    (change,) = found.lane_changes
    assert (change.track, change.crossing, change.to_lane) == (found.car[1], 5.2, 1)


def test_highd_in_both_directions(tmp_path):
    rows = [
        (round(25 * t), car + first, 200 + way * x - length / 2, edge - way * y - width / 2, length, width, way * v)
        for way, edge, first in ((1, 25, 0), (-1, 8, 2))
        for t, car, x, y, v, length, width in ROWS
    ]
    forward, back = read(tmp_path, "frame,id,x,y,width,height,xVelocity", rows).lane_changes
    check(forward)
    check(back)


def test_another_table_on_a_slanted_road_in_feet(tmp_path):
    rows = [
        (t * 5, car, *np.array([0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, *more]) / FOOT) for t, car, x, y, *more in ROWS
    ]
    hints = {"columns": {"t": "n", "id": "who", "x": "east", "y": "north"}, "rate": 5}
    rows = [(round(frame), *rest) for frame, *rest in rows]
    with pytest.raises(InputError, match="--units x=ft"):
        read(tmp_path, "n,who,east,north,v,length,width", rows, **hints)
    check(*read(tmp_path, "n,who,east,north,v,length,width", rows, units={"x": "ft"}, **hints).lane_changes)


def test_our_export_with_text_ids(tmp_path):
    rows = [(t, "HC"[car - 1], x, y, 0.072 * (0 < y < 3.6), *rest) for t, car, x, y, *rest in ROWS]
    (change,) = read(tmp_path, "t,id,x,y,theta,v,length,width", rows).lane_changes
    check(change)
    assert change.track.id == "C"


@pytest.mark.parametrize(("first", "last", "count"), [(3.2, 7.2, 1), (3.4, 10, 0), (0, 7, 0)])
def test_a_real_lane_change_holds_each_lane_for_two_seconds(tmp_path, first, last, count):
    rows = [row for row in ROWS if first <= row[0] <= last]
    changes = read(tmp_path, "t,id,x,y,v,length,width", rows).lane_changes
    assert [(change.start, change.crossing) for change in changes] == [(0, 2)] * count


def test_what_is_not_one_straight_road_is_refused(tmp_path):
    with pytest.raises(InputError, match="one straight road"):
        read(tmp_path, "t,id,x,y", [(t, 1, 30 * np.cos(t / 2), 30 * np.sin(t / 2)) for t in T])
    with pytest.raises(InputError, match="two places at once"):
        read(tmp_path, "t,id,x,y", [(t, 1, x, y) for t, _, x, y, *_ in ROWS])
    with pytest.raises(InputError, match="limit of 2,000,000 rows"):
        read(tmp_path, "t,id,x,y" + "\n" * 2_000_001, [])


def test_the_bundled_scene_has_three_lane_changes():
    found = read_traffic(CONFIGS / "traffic" / "synthetic.csv")
    assert found.carriageways[0].lanes == pytest.approx((3, 3.7, 0))
    assert [(each.track.id, *each[4:]) for each in found.lane_changes] == [("1", 0, 1), ("6", 1, 2), ("7", 1, 0)]


@pytest.mark.skipif(not (shutil.which("sumo") and shutil.which("netconvert")), reason="SUMO is not installed")
def test_the_real_sumos_output_on_a_road_to_the_south_west(tmp_path):
    files = {
        "n.xml": '<nodes><node id="a" x="0" y="0"/><node id="b" x="-480" y="-640"/></nodes>',
        "e.xml": '<edges><edge id="e" from="a" to="b" numLanes="2" speed="30"/></edges>',
        "r.xml": '<routes><vType id="slow" maxSpeed="12"/><route id="r" edges="e"/>'
        '<vehicle id="slow" type="slow" route="r" depart="0" departPos="250" departSpeed="12"/>'
        '<vehicle id="fast" route="r" depart="0" departLane="0" departPos="10" departSpeed="25"/></routes>',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for command in (
        "netconvert -X never -n n.xml -e e.xml -o net.xml",
        "sumo -X never -n net.xml -r r.xml --step-length 0.2 --end 25 --lanechange.duration 3 --fcd-output fcd.xml",
    ):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    steps = ElementTree.parse(tmp_path / "fcd.xml").getroot()
    rows = [{"time": step.get("time"), **car.attrib} for step in steps for car in step]
    fast = [row for row in rows if row["id"] == "fast"]
    header = ";".join(["timestep_time", *(f"vehicle_{name}" for name in list(rows[0])[1:])])
    for found in (read_traffic(tmp_path / "fcd.xml"), read(tmp_path, header, [row.values() for row in rows], ";")):
        change = found.lane_changes[0]
        track = change.track
        assert (track.id, change.from_lane, change.to_lane) == ("fast", 0, 1)
        assert change.carriageway.lanes[:2] == pytest.approx((2, 3.2), abs=0.05)
        assert change.crossing == pytest.approx(next(float(r["time"]) for r in fast if r["lane"] == "e_1"), abs=0.41)
        assert track.x - track.x[0] == pytest.approx([float(row["pos"]) - 10 for row in fast], abs=0.1)
        assert track.x[0] == pytest.approx(-0.6 * float(fast[0]["x"]) - 0.8 * float(fast[0]["y"]) - 2.5, abs=0.1)
        assert 0.01 < track.theta[np.searchsorted(track.t, change.crossing)] < 0.3


def test_the_count_of_lane_changes_says_whose_they_are(tmp_path):
    header = "t,id,x,y,v,length,width"
    assert read(tmp_path, header, ROWS).reading.endswith("real lane changes: 1")
    assert read(tmp_path, header, ROWS, car="1").reading.endswith("real lane changes of car 1: 0")


def test_a_log_is_no_traffic_and_is_told_how_to_become_some(cli, short_log):
    cli("simulate", "--traffic", short_log).refused("it is JSON", "export LOG FILE.csv --cars")
