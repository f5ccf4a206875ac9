"""Which forms a design can tell apart, and how well each fits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from compcore.fitting.generations.forms import FORMS, HOLLING
from compcore.fitting.generations.regression import Bounds, Design, Estimate, Regression
from compcore.fitting.inference.criteria import akaike_weights
from compcore.fitting.inference.noise import Noise
from compcore.support.errors import InputError
from compcore.tables.evidence import association
from compcore.tables.words import listed, option

Fits = Mapping[str, list[Estimate]]  # by form, in the same order of species and treatments

_NESTED = "beverton_holt"  # in each form with a shape
_FEWEST_DEAD, _PLAIN_GAIN = 3, 10.0  # zeros; and the fall in AICc at which they are an excess
_CROWDED_OUT = 3.0  # standard errors by which zeros rise with crowding, if competition made them


def fit_forms(
    designs: Sequence[Design], forms: Sequence[str], noise: Noise, bounds: Bounds, notes: list[str]
) -> Fits:
    fertile = (design for design in designs if design.rows[:, 0].any())
    simple = [Estimate(Regression.of(design, _NESTED, noise, bounds)) for design in fertile]
    simple = [estimate for estimate in simple if estimate.spare > 1]
    if left := [d for d in designs if d not in [estimate.design for estimate in simple]]:
        reason = "no offspring, or hardly more rows than neighbour species"
        notes.append(f"Not fitted ({reason}): {_named(left)}.")
    if not simple:
        raise InputError(notes[-1])
    _note_unknown_terms(simple, notes)
    fits = {}
    for form in forms:
        own = [e if form == _NESTED else _extended(e, form, noise, bounds) for e in simple]
        held = [e.design for e in own if e.problem.lower[1] == e.problem.upper[1]]
        if not FORMS[form].shape or FORMS[form].shape in bounds or not held:
            fits[form] = own
            continue
        need = "the focal species and another among the same neighbours"
        need = need if form in HOLLING else "more levels of crowding"
        title = FORMS[form].title
        if len(held) == len(own):
            notes.append(f"The design cannot identify the form {title}, which needs {need}.")
        else:
            notes.append(f"{title} needs {need}, so it is plain Beverton–Holt for {_named(held)}.")
            fits[form] = own
    if not fits:
        raise InputError(" ".join(note for note in notes if "cannot identify the form" in note))
    for form, estimates in fits.items():
        if any(not math.isfinite(e.best.log_likelihood) for e in estimates):
            raise InputError(f"the form {form} has no meaning within these bounds.")
        if stuck := [e.design for e in estimates if not e.best.detail[1]]:
            notes.append(f"The form {form} did not converge for {_named(stuck)}.")
    _note_scatter(fits[str(compare(fits)["form"].iloc[0])], notes)
    return fits


def have_deaths(designs: Sequence[Design], noise: Noise, bounds: Bounds) -> bool:
    """Whether the zeros are more than the noise explains, and come at any crowding."""
    own = [d for d in designs if 0 < np.count_nonzero(d.rows[:, 0]) < len(d.rows)]
    zeros = np.concatenate([d.rows[:, 0] == 0 for d in own]) if own else np.zeros(0)
    if zeros.sum() < _FEWEST_DEAD or not noise.counts:
        return False
    crowding = np.concatenate([pd.Series(d.rows[:, 2:].sum(axis=1)).rank(pct=True) for d in own])
    if association(crowding, zeros.astype(float)) * math.sqrt(len(zeros)) > _CROWDED_OUT:
        return False
    scores = np.array(
        [
            [
                Estimate(Regression.of(replace(d, mortal=way), _NESTED, noise, bounds)).aicc
                for d in own
            ]
            for way in (False, True)
        ]
    )
    return bool(-np.diff(scores[:, np.isfinite(scores).all(axis=0)].sum(axis=1))[0] > _PLAIN_GAIN)


def _extended(simple: Estimate, form: str, noise: Noise, bounds: Bounds) -> Estimate:
    """Where the design cannot show the shape, it is held at Beverton and Holt's."""
    estimate = Estimate(Regression.of(simple.design, form, noise, bounds), [simple.best.values])
    shape = FORMS[form].shape
    if shape and shape not in bounds and (estimate.rank <= simple.rank or estimate.spare < 2):
        value = float(shape == "theta")
        plain = {**bounds, shape: (value, value)}
        estimate = Estimate(Regression.of(simple.design, form, noise, plain), [simple.best.values])
    if form != "constant":  # curvature alone must not part densities that always go together
        estimate.known &= simple.known
    return estimate


def _note_unknown_terms(estimates: Sequence[Estimate], notes: list[str]) -> None:
    for estimate in estimates:
        names = ["λ", "", *(f"the effect of {name}" for name in estimate.design.neighbours)]
        if lost := [name for name, known in zip(names, estimate.known, strict=True) if not known]:
            notes.append(
                f"For {_named([estimate.design])}, the design cannot tell {', '.join(lost)} apart: "
                "those densities never vary independently."
            )


def _note_scatter(estimates: Sequence[Estimate], notes: list[str]) -> None:
    if estimates[0].noise.name != "poisson":
        return
    residuals = np.concatenate([e.noise.standardised(e.means, e.design.sample) for e in estimates])
    spare, squares = sum(e.spare for e in estimates), float(residuals @ residuals)
    if chdtrc(spare, squares) < 0.001:
        notes.append(
            f"The offspring scatter {squares / spare:.1f} times more than Poisson noise, so the "
            f"intervals and shares are too sure. Use {option('noise', 'negative_binomial')}."
        )


def _named(designs: Sequence[Design]) -> str:
    return listed((d.focal + f" in {d.treatment}" * bool(d.treatment) for d in designs), 20)


def compare(fits: Fits) -> pd.DataFrame:
    """The best first. The AICc is summed over the species that have one under every form."""
    scores = np.array([[estimate.aicc for estimate in own] for own in fits.values()])
    usable = np.isfinite(scores).all(axis=0)
    totals = scores[:, usable].sum(axis=1) if usable.any() else np.full(len(fits), math.inf)
    wins = np.bincount(scores[:, usable].round(6).argmin(axis=0), minlength=len(fits))
    table = pd.DataFrame({"form": list(fits)})
    table["estimated"] = [sum(e.estimated for e in own) for own in fits.values()]
    table["log_likelihood"] = [sum(e.best.log_likelihood for e in own) for own in fits.values()]
    table = table.assign(aicc=totals, weight=akaike_weights(totals.tolist()), best_for=wins)
    order = np.lexsort((table["form"] != _NESTED, table["aicc"].round(6)))
    return table.iloc[order].reset_index(drop=True)
