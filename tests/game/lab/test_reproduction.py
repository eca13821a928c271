import csv

import pytest
from PIL import Image

from game import load_settings, simulate
from game.records.table_one import PAPER


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_reproduce_writes_everything_and_judges_claims_from_its_own_runs(cli, tmp_path):
    # In 3.4 s only the hardest braking lets C in, so the claims about merging fail while those of Figure 3 hold.
    done = cli(
        "reproduce", "--out", tmp_path, "--runs", 1, "--jobs", 1, "--duration", 3.4, "--set", "manoeuvre.run_on=0"
    )
    assert done.status == 0
    assert done.out == (tmp_path / "summary.txt").read_text("utf-8")
    verdicts = {row["claim"]: row["verdict"] for row in rows(tmp_path / "claims.csv")}
    assert (
        verdicts["Case 2 lets b_CH go below zero"] == verdicts["Case 3 keeps all barriers at or above zero"] == "held"
    )
    assert (
        verdicts["Every round of Table I merges"] == verdicts["C merges behind an aggressive driver"] == "DID NOT HOLD"
    )

    claims = {row["claim"]: row for row in rows(tmp_path / "claims.csv")}
    assert {row["constants"] for row in claims.values()} == {"yours"}
    assert claims["An event costs over ten time-driven steps"]["table-1 verdict"] == "not tried"
    near = claims["Lowest b_CH, aggressive, is within 10% of 627.7"]
    lows = {
        row["variant"]: float(row["min_b_CH_to_t_f"])
        for row in rows(tmp_path / "rounds.csv")
        if row["driver"] == "aggressive"
    }
    assert lows["table-1"] > 2 * lows[""]
    assert near["evidence"].startswith(f"{lows['']:.1f} ")
    assert near["table-1 evidence"].startswith(f"{lows['table-1']:.1f} ")
    assert load_settings(tmp_path / "settings-table-1.yaml") == load_settings(
        "table-1", {"manoeuvre": {"time_limit": 3.4, "run_on": 0}}
    )

    table = {(row["driver"], row["source"]): row for row in rows(tmp_path / "table1.csv")}
    assert len(table) == len(rows(tmp_path / "table1.csv"))
    for constants in ("yours", "table-1 over yours"):
        brakings = {row["braking"] for row in table.values() if row["constants"] == constants}
        assert brakings == {"", "2.5 m/s² to 20 m/s", "4 m/s² to 18 m/s", "6 m/s² to 15 m/s"}
    hard = table["conservative", "event-triggered, hard braking"]
    assert float(hard["∫u²"]) == pytest.approx(2 * float(hard["energy"]), abs=0.15)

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


def test_the_preset_brings_the_aggressive_rows_b_ch_within_a_tenth_of_the_papers():
    settings = load_settings("table-1", {"manoeuvre.run_on": 0})
    results = [simulate("aggressive", seed=seed, settings=settings) for seed in range(10)]
    assert {each.outcome for each in results} == {"behind"}
    assert min(each.min_b_manoeuvre["CH"] for each in results) == pytest.approx(PAPER["aggressive"].lowest, rel=0.1)


def test_a_start_that_the_preset_refuses_is_still_reproduced_without_it(cli, tmp_path):
    flags = ("--set", "scenario.partner.x=22", "--set", "scenario.human.x=-10", "--set", "manoeuvre.run_on=0")
    done = cli("reproduce", "--out", tmp_path, "--runs", 1, "--jobs", 1, "--duration", 0.1, *flags)
    assert done.status == 0
    assert "table-1 was not tried: table-1: scenario.merger: starts inside the safety ellipse of CAV 1" in done.out
    assert {row["table-1 verdict"] for row in rows(tmp_path / "claims.csv")} == {"not tried"}
