import gzip
import json

import numpy as np
import pytest
from drives import drive

from game import InputError
from game.drivers.recordings.drive import read_drive
from game.drivers.recordings.hints import Hints
from game.records.drivers import find_driver

CLEAN = "t,v,y\n0,25,0\n0.5,27.5,-0.5\n1.5,30,-1\n"
EXPECTED = ([0, 0.5, 1.5], [25, 27.5, 30], [0, -0.5, -1])


def read(tmp_path, content, **hints):
    path = tmp_path / "drive.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_drive(path, Hints(**hints))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.upper(),
        CLEAN.replace("y\n", "y\n-,-,-\n# slowly, now\n"),
        "Drive of Monday, by car 3\n\n" + CLEAN.replace("\n", "\n,,\n"),
        "Fahrt über Köln\n".encode("cp1252") + CLEAN.encode(),
        "note,Y,Speed (km/h),Time [ms]\na,0,90,0\nb,-0.5,99,500\nc,-1,108,1500\n",
        "t,v,y\ns,km/h,cm\n0,90,0\n0.5,99,-50\n1.5,108,-100\n",
        "t,x,v,y\n1700000000.1,0,25,3\n1700000000.6,9,27.5,2.5\n1700000001.6,9,3e1,2\n",
        'time,speed,y\n12:00:59,"25",0\n12:00:59.5,"27,5","-0,5"\n12:01:00.5,30,-1\n',
        CLEAN.replace("0.5,27.5", "0.2,,0\n#N/A,20,0\n0.3,nan,0\nt,v,y\n0.5,27.5"),
        "# " + CLEAN.replace(",", "  "),
        "# t, v, y\n0.0e+00 2.5e+01 0\n5.0e-01 2.75e+01 -5e-01\n1.5e+00 3.0e+01 -1\n",
        "Time (s)  Speed (km/h)  y\n0 90 0\n0.5 99 -0.5\n1.5 108 -1\n",
        "A cycle\nTest Time, secs\tTarget Speed, kph\ty\n0\t90\t0\n0.5\t99\t-0.5\n1.5\t108\t-1\n",
        "Time[sec],Engine_Spd[rpm],Dyno_Spd[km/h],y\n-10,900,90,0\n-9.5,900,99,-0.5\n-8.5,900,108,-1\n",
        "Phase,Total elapsed time,Vehicle speed,y\n,s,km/h,m\nLow,0,90,0\nLow,0.5,99,-0.5\nLow,1.5,108,-1\n",
        "Device Time,v,y\n31-Dec-2020 23:59:59.5,25,0\n01-Jan-2021 00:00:00,27.5,-0.5\n01-Jan-2021 00:00:01,30,-1\n",
        "timestamp_ms,vx,vy,y\n100,15,20,0\n600,-16.5,22,-0.5\n1600,18,-24,-1\n",
        "t,y_C,v_C,y_H,v_H\n0,0,9,4,25\n0.5,0,9,3.5,27.5\n1.5,0,9,3,30\n",
        'id,t,v,y,note\n1,0,25,0,"two\nlines"\n2,0.5,27.5,-0.5,5" wide\n3,1.5,30,-1,\n',
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(tmp_path, content)[:3] == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("t,x\n0,1\n", "speed column"),
        ("t,v\n", "no rows"),
        ("t,v\n0,20\n2,20\n1,20\n", "line 4: time must increase"),
        ("t,v\n0,20\n1,fast\n", "line 3: v: expected a number"),
        ("t,v\n0,20\n1,inf\n", "line 3: v: expected a number"),
        ("t,v\n#REF!,20\n1,20\n", "line 2: t: expected a number"),
        ("t,v\n0,\n1,\n", "no rows"),
        ("0 50\n1 51\n", "--columns t=1,v=2 --units v="),
        ("frame,v\n1,20\n2,20\n", "--rate 25; the columns are 'frame', 'v'"),
        ("t,id,v\n0,a,20\n0,b,21\n", "2 cars, 'a', 'b'; choose one, as in --car a"),
        ("t,who,v\n0,a,20\n0,b,21\n1,a,20\n1,b,21\n", "--columns id=NAME --car ID"),
        ("t,GPS speed,OBD speed\n0,-,20\n1,-,20\n", "--columns 'v=OBD speed'"),
        ("t,v\n" + "".join(f"{t},{min(8 * (t % 12), 55)}\n" for t in range(36)), "no car keeps up"),
        ("t,v\n0,20\n100,20\n200,20\n300,20\n", "give the unit of t"),
        ("t,v,y\n0,25,4000\n2,25,4050\n", "no sideways offset"),
        ("t,v\n0,-20\n", "negative"),
        ("t,v\n0,100\n1,110\n", "give their unit"),
        ("t,v (furlongs)\n0,1\n", "unknown"),
        ("t,v,speed\n0,1,2\n", "2 columns could be v"),
        ("t,v\n0,25,5\n", "more values"),
        ("t;v\n0,5;25.5\n", "both . and ,"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and so on", "not a text file"),
    ],
)
def test_an_unclear_file_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


def test_files_beyond_the_limits_are_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 20,000 kB"):
        read(tmp_path, "t,v\n" + "0,1\n" * 5_000_001)
    with pytest.raises(InputError, match="limit of 200,000 rows"):
        read(tmp_path, "t,v\n" + "\n" * 200_001)


@pytest.mark.parametrize("rate", [1, 10, 250])
def test_h_tracks_the_file_at_any_rate_and_then_holds_its_speed(tmp_path, rate):
    t = np.arange(3 * rate + 1) / rate
    np.savetxt(tmp_path / "d.csv", np.column_stack([t, 22 + t, -0.3 * t]), delimiter=",", header="t,v,y", comments="")
    frames = drive(tmp_path / "d.csv", overrides={"scenario.human.x": -200}).frames
    assert frames[0].human.v == 22
    assert frames[200].human.v == pytest.approx(24, abs=0.25)
    assert frames[200].human.y == pytest.approx(3.4, abs=0.2)
    assert frames[-1].t > 4
    assert frames[-1].human.v == pytest.approx(25, abs=0.25)


@pytest.mark.parametrize(
    ("content", "hints"),
    [
        ("0\t90\n500\t99\n", {"columns": {"t": 1, "v": 2}, "units": {"v": "km/h", "t": "ms"}}),
        ("v\n25\n27.5\n", {"rate": 2}),
        ("frameNum,carId,speed\n0,1.0,9\n0,2.0,25\n15,1.0,9\n15,2.0,27.5\n", {"rate": 30, "car": 2}),
        ("Date,26,2,2019\nACC,1\nTime,Speed1,Speed2\n0,9,25\n0.5,9,27.5\n", {"car": 2}),
        ("t,v\n7,20\n9,30\n", {"start": 1}),
        ("Frame_ID,v_Vel\n10,82.020997375\n15,90.223097113\n", {}),
    ],
)
def test_hints_say_what_the_file_does_not(tmp_path, content, hints):
    found = read(tmp_path, content, **hints)
    assert (found.t[0], found.v[0], np.interp(0.5, found.t, found.v)) == pytest.approx((0, 25, 27.5))


@pytest.mark.parametrize("witness", ["x", "acceleration", "lat,lon"])
@pytest.mark.parametrize(("unit", "factor"), [("m/s", 1), ("km/h", 3.6), ("mph", 1 / 0.44704)])
def test_a_speed_with_no_unit_is_checked_against_the_other_columns(tmp_path, witness, unit, factor):
    rows = [f"t,v,{witness}"]
    for t in np.arange(100) / 10:
        x = 8 * t + 0.25 * t**2
        seen = {"x": x, "acceleration": 0.5, "lat,lon": f"60,{x / 55_597}"}[witness]
        rows.append(f"{t},{(8 + 0.5 * t) * factor},{seen}")
    found = read(tmp_path, "\n".join(rows))
    assert found.v[0] == pytest.approx(8)
    assert f"'v' ({unit}" in found.reading


def test_a_place_on_a_map_is_no_sideways_offset(tmp_path):
    found = read(tmp_path, "t,x,y,vx,vy\n" + "".join(f"{t},{900 - 4 * t},{3 * t},-4,3\n" for t in range(9)))
    assert (set(found.v), set(found.y)) == ({5}, {0})


def test_a_workbook_is_read_from_its_first_sheet_of_numbers(tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet()
    for row in (("t", "v", "y"), *zip(*EXPECTED, strict=True)):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_drive(tmp_path / "a.xlsx")[:3] == EXPECTED


def test_the_command_says_what_it_read_and_how_the_round_will_differ(cli, tmp_path):
    (path := tmp_path / "d.txt").write_text("0 0\n9 0\n10 90\n20 180\n")
    flags = ("simulate", "--driver", path, "--json", "--set", "manoeuvre.run_on=0", "--columns", "t=1,v=2")
    parked = cli(*flags, "--units", "v=km/h")
    assert (parked.status, "outcome" in json.loads(parked.out)) == (0, True)
    for words in ("v = '2' (km/h)", "--start 10 it begins at 25.0 m/s", "human.max_speed", "human.max_accel"):
        assert words in parked.err
    assert "from 10 s, at 25.00 m/s" in cli(*flags, "--units", "v=km/h", "--start", 10).err
    cli(*flags, "--units", "v=furlongs").refused("km/h")
    cli("simulate", "--driver", "steady", "--car", "1").refused("need a recording")
    cli("simulate").refused("--driver")


def path_of(places):
    return "t,x,y,v\n" + "".join(f"{step / 10},{z.real},{z.imag},20\n" for step, z in enumerate(places))


@pytest.mark.parametrize("origin", [0, 700 - 2000j])
@pytest.mark.parametrize(("radius", "seconds"), [(350, 3), (-350, 3), (2000, 8), (100, 20)])
def test_a_bend_is_no_sideways_offset(tmp_path, origin, radius, seconds):
    turned = np.arange(10 * seconds) * 2 / radius
    found = read(tmp_path, path_of(origin + 1j * radius * (1 - np.exp(1j * turned))))
    assert (set(found.y), "a place on a map" in found.reading) == ({0}, True)


@pytest.mark.parametrize(("origin", "degrees"), [(0, 3), (0, -10), (500j, 0.5)])
def test_nor_is_a_slanted_road(tmp_path, origin, degrees):
    assert set(read(tmp_path, path_of(origin + 2 * np.arange(100) * np.exp(1j * np.radians(degrees)))).y) == {0}


@pytest.mark.parametrize("origin", [0, 500j])
@pytest.mark.parametrize(("lanes", "rows"), [(1, 100), (1, 55), (-2, 100)])
def test_but_a_lane_change_is_one_even_if_it_is_cut_off(tmp_path, origin, lanes, rows):
    y = 2 * lanes * (1 - np.cos(np.pi * np.clip(np.arange(rows) / 40 - 0.75, 0, 1)))
    assert read(tmp_path, path_of(origin + 2 * np.arange(rows) + 1j * y)).y == pytest.approx(y, abs=1e-6)


@pytest.mark.parametrize("course", [0.05 * np.sin(np.arange(200) / 20), np.clip(np.arange(80) - 50, 0, None) / 190])
def test_on_a_map_the_road_may_wind_or_begin_to_bend(tmp_path, course):
    assert set(read(tmp_path, path_of(900j + np.cumsum(2 * np.exp(1j * course)))).y) == {0}


def test_a_brisk_lane_change_may_be_under_way_at_the_first_row(tmp_path):
    y = 4.8 * (1 - np.exp(-np.arange(80) / 15))
    assert read(tmp_path, path_of(2 * np.arange(80) + 1j * (y - 15))).y == pytest.approx(y, abs=1e-6)


@pytest.mark.parametrize(
    "times",
    [
        ("999,50", "1.000,00", "1.001,00"),
        ("999,5", "1\u202f000", "1 001,0"),
        ("999.5", "1'000.0", "1,001.0"),
        ("0 days 23:59:59.5", "1 days 00:00:00", "1 day, 0:00:01"),
        ("-0:00:00.5", "0:00:00", "0:00:01"),
    ],
)
def test_thousands_and_days_may_be_spelt_in_many_ways(tmp_path, times):
    assert read(tmp_path, "t;v\n" + "".join(f"{t};20\n" for t in times)).t == EXPECTED[0]


@pytest.mark.parametrize(
    ("unit", "mark", "v"), [("ms", ".", "20,5"), ("ms", ",", "20"), ("ms", ".", "20"), ("s", ",", "20.5")]
)
def test_a_lone_mark_parts_thousands_where_the_file_shows_that(tmp_path, unit, mark, v):
    found = read(tmp_path, f"t ({unit});v\n1{mark}000;{v}\n1{mark}500;{v}\n")
    assert found.t == [0, 0.5 if unit == "ms" else 500]


def test_and_is_otherwise_a_decimal_mark(tmp_path):
    assert read(tmp_path, "t;v\n1,000;20,125\n1,500;20,125\n")[:2] == ([0, 0.5], [20.125, 20.125])


def test_a_gzipped_drive_is_told_from_a_gzipped_log(tmp_path, short_log):
    (tmp_path / "drive.gz").write_bytes(gzip.compress(CLEAN.encode()))
    (tmp_path / "log.gz").write_bytes(gzip.compress(short_log.read_bytes()))
    assert [find_driver(tmp_path / name).kind for name in ("drive.gz", "log.gz")] == ["recording", "log"]
