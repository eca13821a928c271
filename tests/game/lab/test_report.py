import csv
import errno
import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from operator import methodcaller

import numpy as np
import pytest
from drives import drive

from game.lab.report import charts
from game.lab.report.digest import digest_all
from game.lab.report.latex import latex_tables
from game.lab.report.pools import pools_of
from game.lab.report.tex_text import escaped
from game.lab.report.tidy import tidy_csv
from game.lab.workers import Workers


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.rows, self.sources, self.text, self.cell = set(), [], [], "", None
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]
        if tag == "tr":
            self.rows.append([])
        self.cell = "" if tag == "td" else self.cell

    def handle_data(self, data):
        self.text += data
        self.cell = None if self.cell is None else self.cell + data

    def handle_endtag(self, tag):
        if tag == "td":
            self.rows[-1].append(self.cell)
            self.cell = None


@pytest.fixture
def forge(short_log, tmp_path):
    """Write logs with chosen figures, so that the statistics can be worked out by hand."""
    template, folder = short_log.read_text().splitlines(), tmp_path / "logs"
    folder.mkdir()

    def write(t_f, controller="A", who=None, outcome="ahead", practice=False, change=lambda header: None, **more):
        number = len(list(folder.iterdir())) + 1
        header, summary = json.loads(template[0]), json.loads(template[-1])
        header.update(controller=controller, driver=None, driver_kind=None, device="keyboard", seed=number)
        if who:
            header["study"] = {
                "name": "s",
                "study_id": "x",
                "participant": who,
                "step": number,
                "block": 1,
                "repeat": 1,
                "practice": practice,
            }
        change(header)
        summary.update(t_f=t_f, outcome=outcome, energy=10 * (t_f or 99), **more)
        path = folder / f"{number}.jsonl"
        path.write_text("\n".join([json.dumps(header), *template[1:-1], json.dumps(summary)]) + "\n")
        return path

    return write


@pytest.fixture
def report(cli, tmp_path):
    def make(*flags):
        assert cli("report", tmp_path / "logs", "--out", tmp_path / "out" / "r.html", "--jobs", 1, *flags).status == 0
        html, table, latex = ((tmp_path / "out" / f"r.{kind}").read_text("utf-8") for kind in ("html", "csv", "tex"))
        return Page(html), list(csv.DictReader(table.splitlines())), latex

    return make


def test_only_merges_are_averaged_and_every_log_is_accounted_for(forge, report, tmp_path):
    paths = [forge(t_f, who="007") for t_f in (2.0, 4.0, 6.0)]
    forge(None, outcome="aborted")
    forge(50.0, outcome="collision")
    forge(60.0, outcome="interrupted")
    forge(70.0, who="007", practice=True)
    forge(80.0, change=lambda header: header.update(parent={"log": "x", "tick": 1}))
    shutil.copy(paths[0], tmp_path / "logs" / "copy.jsonl")
    (tmp_path / "logs" / "torn.jsonl").write_text(paths[0].read_text().replace('"t":0.2,', "?", 1))

    page, rows, latex = report()
    assert ["people", "1", "9", "3", "0", "1", "1", "1", "1", "1", "1"] in page.rows
    assert ["hesitant", "A", "5", "3", "0", "1", "1", "4.0 ± 2.0", "40.0 ± 20.0"] in [row[:9] for row in page.rows]
    assert ["hesitant", "the paper", "10", "5", "5", "0", "0", "8.8 ± 1.4"] in [row[:8] for row in page.rows]
    assert "line 22 is damaged" in page.text
    statuses = ["duplicate", "interrupted", "practice", *["scored"] * 5, "taken-over", "unreadable"]
    assert sorted(row["status"] for row in rows) == statuses
    assert rows[0]["participant"] == "007"
    assert r"hesitant & A & $3$ & $0$ & $1$ & $1$ & $4.0 \pm 2.0$" in latex
    assert len(page.sources) == 3
    assert all(source.startswith("data:image/png") for source in page.sources)


def test_the_participant_is_the_unit_of_a_comparison(forge, report, tmp_path):
    for who, first, second in (
        ("p", [5.0] * 9, [4.0]),
        ("q", [5.0, 7.0], [4.0]),
        ("r", [9.0], [2.0, 4.0]),
        ("s", [1.0], []),
    ):
        for controller, times in (("A", first), ("B", second)):
            for t_f in times:
                forge(t_f, controller, who)
    ratings = [
        {
            "step": step,
            "block": 1,
            "after": "round",
            "question": "safe",
            "text": "Safe?",
            "low": 1,
            "high": 7,
            "value": value,
        }
        for step, value in ((1, 2), (2, 4), (10, 7))
    ]
    record = {"study_id": "x", "participant": "p", "enrolment": 1, "scripted": False, "blocks": [], "ratings": ratings}
    ratings[0] |= {"answered": "2026-01-02T03:04:05.678+01:00", "seconds": 2.5, "replaced": [{"value": 1}]}
    (tmp_path / "logs" / "participant.json").write_text(json.dumps(record))

    page, rows, _ = report()
    # The differences are 1, 2 and 6: mean 3, deviation √7, and t = 4.303, so ± 6.57.
    assert ["A − B", "all", "t_f [s]", "3", "3.00", "-3.57 to 9.57"] in page.rows
    assert ["A − B", "all", "safe: Safe? (1 to 7, after a round)", "1", "-4.00", "needs two participants"] in page.rows
    assert sorted(row["rating_safe"] for row in rows if row["rating_safe"]) == ["2", "4", "7"]
    about = {
        row["rating_safe"]: [row[f"{each}_safe"] for each in ("answered", "answer_seconds", "answer_changes")]
        for row in rows
    }
    assert (about["2"], about["4"]) == (["2026-01-02T03:04:05.678+01:00", "2.5", "1"], ["", "", "0"])
    assert list(rows[0])[38:41] == ["problem", "rating_safe", "revision"]  # The first two are where 0.1 had them.


def test_other_settings_and_scripted_rounds_are_kept_apart(forge, report):
    forge(2.0, who="p")
    forge(4.0, who="p", change=lambda header: header["settings"]["safety"].update(gain=2))
    forge(8.0, who="pilot", change=lambda header: header.update(driver="hesitant"))
    page, rows, _ = report()
    assert [row["pool"] for row in rows] == ["1", "2", "3"]
    assert [row[:3] for row in page.rows[1:3]] == [["people", "1", "2"], ["scripts", "–", "1"]]
    for words in ("shown in 3 parts", "safety.gain was '5.0', now '2.0'", "No person drove these rounds"):
        assert words in page.text


def test_another_start_under_the_same_name_is_kept_apart(forge, report):
    forge(2.0)
    forge(4.0, change=lambda header: header["settings"]["scenario"]["human"].update(x=0))
    page, rows, _ = report()
    assert [row["pool"] for row in rows] == ["1", "2"]
    assert "scenario.human.x was '10.0', now '0.0'" in page.text


def test_users_text_stays_text(forge, report):
    nasty = r"=cmd|'x'!A1 <script>alert(1)</script> $\frac{ & 50% \input{x} _^~#"
    forge(2.0, nasty, who="<b>", change=lambda header: header["settings"]["scenario"].update(name=nasty))
    page, rows, latex = report()
    assert not page.tags & {"script", "b"}
    assert nasty in page.text
    assert rows[0]["controller"] == rows[0]["scenario"] == f"'{nasty}"
    assert r"\$\textbackslash{}frac\{ \& 50\% \textbackslash{}input\{x\} \_\textasciicircum{}" in latex
    assert not re.search(r"\\input", latex)


def test_a_users_own_file_beside_the_page_is_not_overwritten(forge, report, cli, tmp_path):
    forge(2.0)
    report()
    report()
    (tmp_path / "out" / "r.tex").write_text("my thesis")
    cli("report", tmp_path / "logs", "--out", tmp_path / "out" / "r.html").refused("r.tex", "would be overwritten")
    cli("report", tmp_path / "out", "--out", tmp_path / "x.html").refused("no logs")


@pytest.mark.parametrize("locked", ["html", "csv", "tex", "xlsx"])
@pytest.mark.parametrize("earlier", [True, False])
def test_all_the_files_are_written_or_none(forge, report, cli, tmp_path, monkeypatch, locked, earlier):
    monkeypatch.setattr("game.lab.report.page", lambda digests, _: f"{len(digests.rounds)} rounds")  # Charts are slow.
    forge(2.0)
    if earlier:
        report()
    forge(4.0)
    out, replace = tmp_path / "out", os.replace
    before = {path: path.read_bytes() for path in out.glob("*")}

    def as_on_windows(source, target):
        if str(out / f"r.{locked}") in (str(source), str(target)):
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    cli("report", tmp_path / "logs", "--out", out / "r.html", "--jobs", 1).refused(f"r.{locked}", "close it", "No file")
    assert {path: path.read_bytes() for path in out.glob("*")} == before
    monkeypatch.setattr(os, "replace", replace)
    assert len(report()[1]) == 2
    assert sorted(path.name for path in out.glob("*")) == ["r.csv", "r.html", "r.tex", "r.xlsx"]


def test_recorded_drives_are_known_by_their_kind_or_in_released_logs_by_being_no_other_file(forge, report):
    recorded = [("trip", "recording"), ("a.csv", None), ("B.TXT", None), ("c.tsv", None)]
    others = [("odd.csv", "plug-in"), ("idm", None), ("my.py:Mine", None), ("a.jsonl.gz", None), ("Mine", None)]
    for driver, kind in recorded + others:
        forge(2.0, change=methodcaller("update", driver=driver, driver_kind=kind))
    page, rows, _ = report()
    assert [row["pool"] for row in rows] == ["2"] * 4 + ["1"] * 5
    assert page.text.count("These are recorded drives") == 1


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")  # matplotlib 3.8 uses old names of pyparsing.
@pytest.mark.parametrize(
    ("roles", "absent"), [(["human"], ["CH", "1H"]), (["human", "partner", "slow"], ["CH", "1C", "1H", "UC"])]
)
def test_a_round_with_absent_cars_has_empty_cells_and_no_curves_for_them(tmp_path, roles, absent):
    driven = drive(None, overrides={f"scenario.{role}": "absent" for role in roles}, out=tmp_path)
    digests, result = digest_all([driven.path], Workers(1)), driven.result
    (digest,) = digests.rounds
    assert [
        pair for pair, curve in zip(result.min_b, digest.curves.T[1:5], strict=True) if np.isinf(curve).all()
    ] == absent
    pools = pools_of(digests.rounds)
    (row,) = csv.DictReader(tidy_csv(digests, pools).splitlines())
    assert [pair for pair in result.min_b if row[f"min_b_{pair}"] == ""] == absent
    assert (row["min_b_traffic"], row["min_ttc"]) == ("", str(result.min_ttc or ""))
    assert "Controller & Merged & Aborted" in latex_tables(pools)
    figures = rf"$1$ & $0$ & $0$ & ${result.t_f:.1f}$ & ${result.energy:.1f}$ & -- \\"
    assert f"free & event-triggered & {figures}" in latex_tables(pools)
    assert charts.barrier_chart(pools[0].cells()).startswith(b"\x89PNG")


def test_a_log_whose_cars_are_not_its_scenarios_is_unreadable(forge):
    path = forge(2.0, change=lambda header: header["settings"]["scenario"].update(human="absent"))
    digests = digest_all([path], Workers(1))
    assert digests.unreadable == [(path, "line 2 is damaged: its cars are not those of the scenario")]


def test_revisions_of_a_controller_are_not_pooled(forge, report):
    forge(2.0, "A", "p")
    forge(8.0, "A", "q", change=lambda header: header.update(revision=2))
    forge(5.0, "B", "q")
    page, rows, latex = report()
    table = [row[1:3] + row[7:8] for row in page.rows if row[:1] == ["hesitant"]]
    assert table[:3] == [["A (revision 1)", "1", "2.0"], ["A (revision 2)", "1", "8.0"], ["B", "1", "5.0"]]
    assert ["A (revision 2) − B", "all", "t_f [s]", "1", "3.00"] in [row[:5] for row in page.rows]
    assert [(row["controller"], row["revision"]) for row in rows] == [("A", "1"), ("A", "2"), ("B", "1")]
    assert "span revisions of A" in page.text
    assert "span revisions of A" in latex


def test_paused_and_slowed_rounds_are_flagged_or_left_out(forge, report, cli, tmp_path):
    forge(2.0, who="p", pauses=[], slowest_pace=0.95, detail_shed=3)
    forge(4.0, who="p", pauses=[[0.2, 7.5], [0.3, 1]], slowest_pace=1)
    forge(6.0, who="p", pauses=[], slowest_pace=0.6)
    forge(12.0, who="p")  # as a release wrote it
    forge(9.0, change=methodcaller("update", driver="hesitant"))
    page, rows, latex = report()
    assert [[row[key] for key in ("status", "view", "pauses", "slowest_pace")] for row in rows] == [
        ["scored", "top", "0", "0.95"],
        ["scored", "top", "2", "1.0"],
        ["scored", "top", "0", "0.6"],
        ["scored", "top", "", ""],
        ["scored", "", "0", ""],
    ]
    for words in ("of real time: 2.", "pauses or pace: 1.", "Paused at 0.2 s, for 7.5 s.", "slowed to 0.6 of"):
        assert words in page.text
    assert "paused or slowed: 2" in latex
    assert ([row["detail_shed"] for row in rows[:2]], "down to step 3" in page.text) == (["3", ""], True)
    page, rows, latex = report("--max-pauses", 1, "--min-pace", 0.9)
    assert [row["status"] for row in rows] == ["scored", "paused", "slowed", "scored", "scored"]
    assert ["hesitant", "A", "2", "2", "0", "0", "0", "7.0 ± 7.1"] in [row[:8] for row in page.rows]
    assert "paused or slowed" not in latex
    cli("report", tmp_path, "--out", tmp_path / "x.html", "--min-pace", 90).refused("from 0 to 1")


def test_views_are_conditions_and_are_compared_within_participants(forge, report):
    for who, times in (("p", (5.0, 4.0)), ("q", (6.0, 4.0)), ("r", (9.0, 3.0))):
        for view, t_f in zip(("driver", "top"), times, strict=True):
            forge(t_f, "A", who, change=methodcaller("update", view=view))
    forge(50.0, "B", "p", change=methodcaller("update", view="top"))
    page, rows, latex = report()
    assert ["driver − top", "all", "t_f [s]", "3", "3.00", "-3.57 to 9.57"] in page.rows
    assert ["A − B", "all", "t_f [s]", "1", "-46.00"] in [row[:5] for row in page.rows]
    speed = f"{float(rows[0]['driver_mean_speed']):.2f} ± 0.00 (3)"
    assert ["hesitant", "A", "driver", speed] in [row[:4] for row in page.rows]
    assert r"hesitant & A & driver & $3$" in latex
    assert list(rows[0])[-10:] == [
        *("driver_mean_speed", "driver_peak_speed", "driver_brake_onset", "driver_min_headway", "driver_min_ttc"),
        *("driver_lane_sd", "view", "pauses", "slowest_pace", "detail_shed"),
    ]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Zürich façade Łódź", r"Z{\"{u}}rich fa{\c{c}}ade {\L}{\'{o}}d{\'{z}}"),
        ("e\u0301 í", r"{\'{e}} {\'{\i}}"),
        ("α ≤ 5° ≠", r"$\alpha$ $\leq$ 5$^\circ$ $\neq$"),
        ("Жук 北京 🚗", "Zhuk BeiJing :red\\_car:"),
        ("＼input｛x｝ ％", r"\textbackslash{}input\{x\} \%"),
        ("≮", "(U+226E)"),
    ],
)
def test_text_survives_in_latex_as_well_as_it_can(text, latex):
    assert escaped(text) == latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_table_compiles_whatever_its_text(forge, report, tmp_path):
    name = "Überholen ąęő Việt Ωμέγα Обгон 追い越し 추월 تجاوز 🚗 € ± ½ m/s² → “x” ™"
    forge(2.0, name, change=lambda header: header["settings"]["scenario"].update(name=name))
    assert report()[2].isascii()
    lines = (escaped("".join(map(chr, range(first, first + 16)))) for first in range(0, 0x3400, 16))
    body = "\\input{r.tex}\n" + "\n\n".join(lines)
    (tmp_path / "out/paper.tex").write_text(f"\\documentclass{{article}}\\begin{{document}}{body}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "paper"]
    done = subprocess.run(command, cwd=tmp_path / "out", capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-800:]
    assert "Missing character" not in (tmp_path / "out/paper.log").read_text("latin-1")
