import csv
import json
import sys

import av
import numpy as np
import pytest
from PIL import Image, ImageSequence
from scipy.io import loadmat

from game import load_log
from game.records.reader import read_log
from game.ui import theme

COLUMNS = (
    "t x_C y_C theta_C v_C x_1 y_1 theta_1 v_1 x_H y_H theta_H v_H x_U y_U theta_U v_U "
    "u_C phi_C u_1 phi_1 u_H phi_H b_CH b_1C b_1H b_UC feasible"
)


def test_csv_has_the_agreed_columns_in_full_precision(cli, merged_log, tmp_path):
    assert cli("export", merged_log, tmp_path / "a.csv").status == 0
    with (tmp_path / "a.csv").open() as file:
        rows = list(csv.DictReader(file))
    frames = read_log(merged_log).frames
    assert list(rows[0]) == COLUMNS.split()
    assert [float(row["y_C"]) for row in rows] == [frame.merger.y for frame in frames]
    assert [float(row["b_1H"]) for row in rows] == [frame.barriers.partner_human for frame in frames]
    assert [row["feasible"] == "1" for row in rows] == [frame.feasible for frame in frames]
    assert {row["feasible"] for row in rows} == {"0", "1"}


def test_mat_holds_the_same_numbers(cli, merged_log, tmp_path):
    cli("export", merged_log, tmp_path / "a.MAT")
    mat, log = loadmat(tmp_path / "a.MAT"), load_log(merged_log)
    assert (mat["b_CH"][:, 0] == log["b_CH"]).all()
    assert len(mat["event_t"]) == log.summary["qp_solves"]
    assert json.loads(mat["summary_json"][0])["outcome"] == "behind"


def count(image, colour):
    return int((abs(np.asarray(image.convert("RGB"), dtype=int) - colour).max(axis=2) < 30).sum())


def test_png_shows_the_cars_above_the_curves(cli, merged_log, tmp_path):
    cli("export", merged_log, tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        top, bottom = image.crop((0, 0, 1440, 1100)), image.crop((0, 1200, 1440, 1700))
        assert min(count(top, (213, 94, 0)), count(top, (0, 158, 115)), count(bottom, (213, 94, 0))) > 1500


@pytest.mark.parametrize("kind", ["gif", "mp4"])
def test_a_video_shows_the_cars_and_lasts_as_long_as_the_drive(cli, short_log, tmp_path, kind, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "no-such-driver")
    path = tmp_path / f"a.{kind}"
    assert cli("export", short_log, path, "--width", 640).status == 0
    if kind == "gif":
        with Image.open(path) as gif:
            images = [frame.copy() for frame in ImageSequence.Iterator(gif)]
        seconds = sum(image.info["duration"] for image in images) / 1000
    else:
        with av.open(path) as video:
            images, seconds = [frame.to_image() for frame in video.decode(video=0)], video.duration / av.time_base
    assert seconds == pytest.approx(0.5, abs=0.02)
    for image in images:
        road = image.crop((0, 70, 640, 150))
        assert min(count(road, theme.RED), count(road, theme.GREEN)) > 60
    assert images[0].tobytes() != images[-1].tobytes()


def test_a_failed_export_says_why_and_loses_nothing(cli, short_log, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "av", None)
    (tmp_path / "old.mp4").write_text("precious")
    cli("export", short_log, tmp_path / "old.mp4").refused('pip install ".[video]"')
    cli("export", short_log, tmp_path / "a.xlsx").refused(".csv, .mat")
    cli("export", short_log, tmp_path / "old.mp4" / "a.csv").refused("cannot be written")
    assert (tmp_path / "old.mp4").read_text() == "precious"
    assert not list(tmp_path.glob(".*"))
