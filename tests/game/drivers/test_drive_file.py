import numpy as np
import pytest
from drives import drive

from game import InputError
from game.drivers.drive_file import Drive, read_drive

CLEAN = "t,v,y\n0,25,0\n0.5,27.5,-0.5\n1.5,30,-1\n"
EXPECTED = Drive([0, 0.5, 1.5], [25, 27.5, 30], [0, -0.5, -1])


def read(tmp_path, content):
    path = tmp_path / "drive.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_drive(path)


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
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(tmp_path, content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("t,x\n0,1\n", "speed column"),
        ("t,v\n", "no rows"),
        ("t,v\n0,20\n2,20\n1,20\n", "line 4: time must increase"),
        ("t,v\n0,20\n1,nan\n", "line 3: v: expected a number"),
        ("t,v\n#N/A,20\n1,20\n", "line 2: t: expected a number"),
        ("t,v\n0,20\n1,\n", "found nothing"),
        ("t,v\n0,20\n100,20\n200,20\n300,20\n", "give the unit of t"),
        ("t,v,y\n0,25,4000\n2,25,4050\n", "no sideways offset"),
        ("t,v\n0,-20\n", "negative"),
        ("t,v\n0,100\n1,110\n", "give their unit"),
        ("t,v (furlongs)\n0,1\n", "unknown"),
        ("t,v,speed\n0,1,2\n", "two columns"),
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
