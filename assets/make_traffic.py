"""Writes configs/traffic/synthetic.csv: made-up traffic on three lanes, with three lane changes. Nobody drove it."""

from pathlib import Path

import numpy as np

LANE_WIDTH = 3.7  # [m]
CHANGE_TIME = 4.0  # [s]
# Each car's first x [m], its lane from the right, its speed [m/s], and its length and width [m].
CARS = {
    "1": (40, 0, 22.0, 4.5, 1.8),
    "2": (110, 0, 20.0, 12.0, 2.5),
    "3": (-20, 0, 21.0, 4.2, 1.7),
    "4": (0, 1, 23.0, 4.8, 1.9),
    "5": (70, 1, 23.5, 4.4, 1.8),
    "6": (135, 1, 24.5, 4.6, 1.8),
    "7": (-60, 1, 22.5, 5.2, 2.0),
    "8": (20, 2, 26.0, 4.5, 1.8),
    "9": (170, 2, 27.0, 4.7, 1.9),
    "10": (-45, 2, 25.5, 4.3, 1.8),
}
# When a car crosses the line [s], to which side (left is 1), and how much speed it gains meanwhile [m/s].
CHANGES = {"1": (6.05, 1, 1.5), "6": (9.05, 1, 2.0), "7": (12.05, -1, -1.5)}


def scene() -> str:
    t = np.arange(201) / 10
    rows = ["# Synthetic: made by assets/make_traffic.py, and not recorded.", "t,id,x,y,v,length,width"]
    for car, (start, lane, speed, length, width) in CARS.items():
        crossing, side, gain = CHANGES.get(car, (0.0, 0, 0.0))
        done = (1 - np.cos(np.pi * np.clip((t - crossing) / CHANGE_TIME + 0.5, 0, 1))) / 2
        v, y = speed + gain * done, LANE_WIDTH * (lane + side * done)
        x = start + np.append(0, np.cumsum(np.diff(t) * (v[1:] + v[:-1]) / 2))
        rows += [f"{t[i]:.1f},{car},{x[i]:.2f},{y[i]:.2f},{v[i]:.2f},{length},{width}" for i in range(len(t))]
    return "\n".join(rows) + "\n"


if __name__ == "__main__":
    path = Path(__file__).resolve().parent.parent / "configs" / "traffic" / "synthetic.csv"
    path.write_text(scene(), encoding="utf-8", newline="\n")
