"""compcore's verdicts on a synthetic model, against plain simulation."""

import time
import warnings
from typing import NamedTuple

import numpy as np

import compcore
from tests.generated.blocks import generate
from tests.generated.reference import Simulation

STARTS = 8
SHARED = 0.25  # of the starts: the least basin that the few starts of a sweep must not miss


class Trial(NamedTuple):
    seed: int
    family: str
    faults: list
    unsettled: bool
    compared: int  # the reference's verdicts
    seconds: float  # compcore's


class Listed(NamedTuple):
    kind: str
    present: tuple
    logs: np.ndarray


def listed_at_a_point(table, simulation):
    found, step = [], sum(season["duration"] for season in simulation.seasons)
    for row in table.to_dict("records"):
        kind, position = row["kind"], np.array([row[x] for x in simulation.states])
        if kind == "cycle" and step and np.isclose(row["period"], step):
            kind = "equilibrium"
        present = position > 0
        for name in row["species"]:  # a stage can be absent in every other step
            members = np.isin(simulation.states, simulation.sketch.species[name])
            present |= members & (kind != "equilibrium" or not (present & members).any())
        kind = "heteroclinic" if row.get("heteroclinic") else kind
        with np.errstate(divide="ignore"):
            found.append(Listed(kind, tuple(present.tolist()), np.log(position)))
    return found


def listed_in_a_cell(cell, states):
    """Each kind of attractor with the states that are present."""
    found = {("unbounded", ())} if cell.unbounded_growth > 0 else set()
    if "community" in cell.dims:
        names = "stable_equilibria", "stable_cycles", "irregular_attractors", "heteroclinic_cycles"
        for kind, name in zip(
            ("equilibrium", "cycle", "irregular", "heteroclinic"), names, strict=True
        ):
            for k in np.flatnonzero(cell[name] > 0) if name in cell else ():
                found.add((kind, tuple(bool(k >> i & 1) for i in range(len(states)))))
        return found
    code, first, second, both = int(cell.outcome), (True, False), (False, True), (True, True)
    counts = {
        ("equilibrium", (False, False)): cell.all_die_out,
        ("equilibrium", first): code >= 0 and code & 1,
        ("equilibrium", second): code >= 0 and code & 2,
        ("equilibrium", both): code >> 2,
        ("cycle", both): cell.stable_cycles,
        ("irregular", both): cell.get("irregular_coexistence", 0),
    }
    for name, alone in ("first", first), ("second", second):
        flags = max(0, int(cell.get(f"{name}_fluctuates", 0)))
        counts |= {("cycle", alone): flags & 1, ("irregular", alone): flags & 2}
    return found | {key for key, count in counts.items() if count > 0}


def key_of(attractor):
    loose = attractor.kind in ("unbounded", "heteroclinic")
    return attractor.kind, () if loose else attractor.present


def is_same(end, listed):
    if key_of(end) != key_of(listed):
        return False
    there = np.array(end.present, bool) & np.isfinite(listed.logs) if key_of(end)[1] else []
    slack = np.where(end.most - end.least > 100, np.inf, 0.01 + 0.1 * (end.most - end.least))
    return bool(((end.least - slack < listed.logs) & (listed.logs < end.most + slack))[there].all())


def start_beside(listed, simulation):
    """Absent states come in at a trace, and those without bound begin very large."""
    scales, nudge = simulation.scales, 1e-5 * np.cos(np.arange(len(listed.logs)))
    return np.nan_to_num(listed.logs + nudge, posinf=0, neginf=0) + np.select(
        [listed.logs == np.inf, listed.logs == -np.inf], [scales + 25, scales - 18], 0
    )


def patiently(simulation, end):
    """A verdict against compcore must hold for much longer, and after a small push."""
    if end.kind == "unbounded":
        return end
    pushed = np.maximum(end.last, simulation.scales - 40) + 1e-4
    return simulation.end(end.last if end.kind == "heteroclinic" else pushed, 4, 8)


def faults_of(simulation, point, cell):
    ends = [end for end in map(simulation.end, simulation.starts(STARTS)) if end]
    faults, confirmed = [], {}
    for end in ends:
        if not any(is_same(end, listed) for listed in point):
            if key_of(end) not in confirmed:
                confirmed[key_of(end)] = patiently(simulation, end)
            if (sure := confirmed[key_of(end)]) and not any(is_same(sure, own) for own in point):
                faults.append(f"missed: {key_of(sure)}")
    for listed in point:
        if listed.kind == "heteroclinic" or any(is_same(end, listed) for end in ends):
            continue
        end = simulation.end(start := start_beside(listed, simulation))
        if end and not is_same(end, listed) and (absent := listed.logs == -np.inf).any():
            # With ratio dependence, a face can attract from some mixtures of the absent states.
            # And within one turn of a cycle, a trace can rise a long way before it falls further.
            start -= 40 * absent * (listed.kind != "equilibrium")
            end = simulation.end(start - 8 * absent * absent[::-1].cumsum()[::-1])
        end = end if not end or is_same(end, listed) else patiently(simulation, end)
        if end and not is_same(end, listed):
            faults.append(f"false: {key_of(listed)} leads to {key_of(end)}")
    cell = {key_of(Listed(*key, None)) for key in cell}
    faults += [f"false in a sweep: {key}" for key in cell - set(map(key_of, point))]
    for key in set(map(key_of, point)) - cell:
        if sum(key_of(end) == key for end in ends) >= SHARED * STARTS:
            faults.append(f"missed in a sweep: {key}")
    return sorted(set(faults)), len(ends)


def trial(seed, folder):
    sketch, began = generate(seed), time.process_time()
    (path := folder / f"synthetic_{seed}.yaml").write_text(sketch.text())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            table = compcore.attractors(path)
            axis = {"p0": [sketch.parameters["p0"]]}
            cell = compcore.sweep(path, axis, cycles=True, threads=1).isel(p0=0)
    except Exception as error:
        return Trial(seed, sketch.family, [f"refused: {error!r}"], False, 0, 0.0)
    seconds, simulation = time.process_time() - began, Simulation(sketch)
    point = listed_at_a_point(table, simulation)
    faults, compared = faults_of(simulation, point, listed_in_a_cell(cell, simulation.states))
    # To miss something is no wrong verdict if the answer says that it is unsettled.
    doubts = {
        "missed": table.attrs.get("unsettled", 0),
        "missed in a sweep": cell.get("unsettled", 0),
    }
    doubted = {name for name, share in doubts.items() if not share <= 0}
    doubted |= {"false in a sweep"} if "missed" in doubted else set()
    faults = [fault for fault in faults if fault.partition(":")[0] not in doubted]
    faults += ["no attractor"] * (not point and "missed" not in doubted)
    return Trial(seed, sketch.family, faults, bool(doubted), compared, seconds)
