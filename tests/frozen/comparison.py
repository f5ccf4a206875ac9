"""Where two sets of answers differ, beyond their order and their numerical error."""

import numpy as np


def differences(old, new):
    """By place, the old value and the new one."""
    found = dict(_of_map(old["map"], new["map"]))
    for k, pair in enumerate(zip(old["points"], new["points"], strict=True)):
        found |= {f"point {k} {name}": values for name, values in _at_point(*pair)}
    return found


def _of_map(old, new):
    names = (old["variables"].keys() | new["variables"].keys()) - {"unsettled"}
    cells = max(map(len, old["variables"].values()))
    for name in sorted(names):
        before, after = (
            np.broadcast_to(np.array(own["variables"].get(name, [0]), float), cells)
            for own in (old, new)
        )
        # An exponent is an average along a short stretch of an orbit.
        slack = 0.06 + 0.1 * abs(before) if name == "lyapunov_exponent" else 0
        for cell in np.flatnonzero(~_close(before, after, slack)):
            yield f"cell {cell} {name}", (before[cell].item(), after[cell].item())


def _close(before, after, slack):
    with np.errstate(invalid="ignore"):
        same = (before == after) | (np.isnan(before) & np.isnan(after))
        return same | (abs(before - after) <= slack)


def _rows(table):
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def _numbers(row):
    """Only an equilibrium has a place of its own."""
    names = ["period", "lyapunov_exponent", "rate"] if row["kind"] != "equilibrium" else row
    values = (row.get(name) for name in names)
    return np.array([v for v in values if v is None or isinstance(v, float | int)], float)


def _matches(old, new):
    """For each old row the index of its like among the new ones, or None."""

    def alike(one, other):
        if any(one[n] != other[n] for n in one if isinstance(one[n], str | list)):
            return False
        rough = 0.03 if one["kind"] == "irregular" else 1e-6
        return _close(_numbers(one), _numbers(other), rough + 1e-4 * abs(_numbers(one))).all()

    found = []
    for row in old:
        found.append(next((k for k, r in enumerate(new) if k not in found and alike(row, r)), None))
    return found


def _at_point(old, new):
    for name in "scenario", "method":
        if old[name] != new[name]:
            yield name, (old[name], new[name])
    for name in "attractors", "invasions":
        before, after = _rows(old[name]), _rows(new[name])
        places = _matches(before, after)
        if None in places or len(before) != len(after):
            lost = [row for row, k in zip(before, places, strict=True) if k is None]
            yield name, (lost, [row for k, row in enumerate(after) if k not in places])
        elif name == "attractors" and old["starts"] == new["starts"]:
            labels = [places[k] if k >= 0 else k for k in old["basins"]]
            if labels != new["basins"]:
                yield "basins", (labels, new["basins"])
