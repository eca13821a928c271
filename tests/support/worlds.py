"""Short ways to make scenarios with traffic, and to tamper with their logs."""

import json

from drives import drive

from game import load_settings

NOBODY_ELSE = {"partner": "absent", "human": "absent", "slow": "absent"}


def world(seconds, settings=None, **scenario):
    """Return the overrides for a round of this length, whether or not C merges sooner."""
    limits = {"manoeuvre.time_limit": seconds, "manoeuvre.run_on": 0.0}
    return {"scenario": scenario} | limits | (settings or {})


def loaded(seconds=1, settings=None, **scenario):
    return load_settings((), world(seconds, settings, **scenario))


def round_in(overrides, controller=None, driver="steady", seed=0, **options):
    return drive(driver, controller, seed, overrides, **options)


def steady(x, lane, v, **more):
    return {"x": x, "lane": lane, "v": v, "driver": "steady", **more}


def holding(merger, seen=None):
    """A controller that holds C's controls, or gets them from a function of the scene. It notes scenes in seen."""

    class Holding:
        def __init__(self, _):
            pass

        def control(self, scene):
            if seen is not None:
                seen.append(scene)
            return merger(scene) if callable(merger) else merger, (0.0, 0.0)

    return Holding


def edit(path, index, change):
    """Change one line of a log."""
    lines = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    change(lines[index])
    path.write_text("".join(json.dumps(line) + "\n" for line in lines), "utf-8")
