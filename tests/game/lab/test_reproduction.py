import csv

from PIL import Image


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_reproduce_writes_everything_and_judges_claims_from_its_own_runs(cli, tmp_path):
    # In 3 s nothing merges, so the claims about merging must fail while those of Figure 3 hold.
    done = cli("reproduce", "--out", tmp_path, "--runs", 1, "--jobs", 1, "--set", "manoeuvre.time_limit=3")
    assert done.status == 0
    assert done.out == (tmp_path / "summary.txt").read_text("utf-8")
    verdicts = {row["claim"]: row["verdict"] for row in rows(tmp_path / "claims.csv")}
    assert (
        verdicts["Case 2 lets b_CH go below zero"] == verdicts["Case 3 keeps all barriers at or above zero"] == "held"
    )
    assert (
        verdicts["Every round of Table I merges"] == verdicts["C merges behind an aggressive driver"] == "DID NOT HOLD"
    )

    curves = rows(tmp_path / "figure3.csv")
    lowest = {case: min(float(row["b_CH"]) for row in curves if row["case"] == case) for case in ("Case 2", "Case 3")}
    assert lowest["Case 2"] < 0 < lowest["Case 3"]
    assert [row["t_f [s]"] for row in rows(tmp_path / "table1.csv") if row["source"] == "the paper"] == [
        "3.4 ± 0.3",
        "8.8 ± 1.4",
        "3.8 ± 0.7",
    ]
    assert {row["error"] for row in rows(tmp_path / "sensing.csv")} == {"noise", "delay"}
    assert [round(float(row["QPs a second"]), -1) for row in rows(tmp_path / "cost.csv")][:2] == [20, 20]
    for name in ("figure3", "figure3-random-paper", "figure4", "sensing"):
        with Image.open(tmp_path / f"{name}.png") as image:
            assert len(image.convert("RGB").getcolors(10**6)) > 200
