"""Our versions of the paper's Figures 3 and 4, and the figure on noise and delay."""

from pathlib import Path

from matplotlib.figure import Figure

from game.lab.reproduction.experiments import CASES, SENSING, Trial
from game.records.tables import barrier_curves
from game.settings.model import Settings
from game.sim.frame import Frame, Result
from game.ui.figure import BARRIER_LABELS, COLOURS, DASHES, draw_snapshots, mark_zero

_UNITS = {"noise": "noise, standard deviation [m, m/s]", "delay": "delay [s]"}


def figure_three(path: Path, cases: dict[str, list[Frame]], title: str) -> None:
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    for axes, (case, frames) in zip(figure.subplots(1, len(cases)), cases.items(), strict=True):
        times, curves = barrier_curves(frames)
        for pair, label in enumerate(BARRIER_LABELS):
            axes.plot(times, curves[:, pair], DASHES[pair], color=COLOURS[pair], linewidth=1.1, label=label)
        mark_zero(axes)
        axes.set_title(f"{case}: {CASES[case]}\nlowest $b_{{CH}}$ = {curves[:, 0].min():.1f}", size=10)
    figure.axes[0].set_ylabel("barrier [m²/s²]")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.suptitle(title, size=11)
    figure.savefig(path, dpi=150)


def figure_four(path: Path, settings: Settings, frames: list[Frame]) -> None:
    figure = Figure(figsize=(7.2, 6.0), layout="constrained")
    draw_snapshots(list(figure.subplots(len(frames), 1)), settings, frames)
    figure.suptitle("event-triggered against the scripted aggressive driver", size=11)
    figure.savefig(path, dpi=150)


def sensing_figure(path: Path, results: dict[Trial, list[Result]]) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    for axes, variant in zip(figure.subplots(1, len(SENSING)), SENSING, strict=True):
        trials = [trial for trial in results if trial.variant == variant]
        for place, trial in enumerate(trials):
            lows = [each.lowest_barrier for each in results[trial]]
            axes.plot([place] * len(lows), lows, "o", color=COLOURS[2], alpha=0.5, markersize=4)
        axes.axhline(0.0, color=COLOURS[0])
        axes.set_xticks(range(len(trials)), [f"{trial.amount:g}" for trial in trials])
        axes.set(xlabel=_UNITS[variant], ylabel="lowest barrier of each round")
    figure.suptitle("Outside the guarantee: event-triggered against the scripted hesitant driver", size=11)
    figure.savefig(path, dpi=150)
