import csv
import json
import re
import shutil
from html.parser import HTMLParser

import pytest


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

    def write(t_f, controller="A", who=None, outcome="ahead", practice=False, change=lambda header: None):
        number = len(list(folder.iterdir())) + 1
        header, summary = json.loads(template[0]), json.loads(template[-1])
        header.update(controller=controller, driver=None, device="keyboard", seed=number)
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
        summary.update(t_f=t_f, outcome=outcome, energy=10 * (t_f or 99))
        path = folder / f"{number}.jsonl"
        path.write_text("\n".join([json.dumps(header), *template[1:-1], json.dumps(summary)]) + "\n")
        return path

    return write


@pytest.fixture
def report(cli, tmp_path):
    def make():
        assert cli("report", tmp_path / "logs", "--out", tmp_path / "out" / "r.html", "--jobs", 1).status == 0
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
    assert len(page.sources) == 2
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
    (tmp_path / "logs" / "participant.json").write_text(json.dumps(record))

    page, rows, _ = report()
    # The differences are 1, 2 and 6: mean 3, deviation √7, and t = 4.303, so ± 6.57.
    assert ["A − B", "all", "t_f [s]", "3", "3.00", "-3.57 to 9.57"] in page.rows
    assert ["A − B", "all", "safe: Safe? (1 to 7, after a round)", "1", "-4.00", "needs two participants"] in page.rows
    assert sorted(row["rating_safe"] for row in rows if row["rating_safe"]) == ["2", "4", "7"]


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
