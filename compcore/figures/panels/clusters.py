"""Data for panels on cluster dynamics and functional responses."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.cubes.axes import Span
from compcore.cubes.storage import write_dataset
from compcore.defence.catalogue import configured_response
from compcore.defence.closed_forms import cluster_ratios
from compcore.defence.clusters import Clusters
from compcore.defence.rates import Rate
from compcore.defence.responses import GeritzGyllenberg
from compcore.defence.spectrum import gap_bound, spectrum
from compcore.errors import InputError
from compcore.figures.curves import curve_family
from compcore.figures.kinds import Panel

_LABELS = {
    "response": ("Prey density $N$", "$f(N)$"),
    "derivative": ("Prey density $N$", r"$\mathrm{d}f / \mathrm{d}N$"),
    "rate": ("Cluster size $k$", "Rate"),
    "distribution": ("Cluster size $k$", "$P_k / P_0$"),
    "spectrum": ("Real part", "Imaginary part"),
    "gap": ("Largest cluster size $K$", "Spectral gap"),
    "gap_bound": ("Largest cluster size $K$", "Spectral gap"),
}


def compute_defence(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    curves = {
        curve.get("label", ""): _curve(panel, curve, curve.get("quantity", panel["quantity"]))
        for curve in panel["curves"]
    }
    write_dataset(curve_family(curves, *_LABELS[panel["quantity"]]), stem.with_suffix(".nc"))


def _curve(panel: Panel, curve: Mapping[str, Any], quantity: str) -> tuple[Any, Any]:
    low, high = panel.get("range", (1, 32))
    if quantity == "rate":
        k = np.linspace(low, high, 400)
        return k, Rate("shown", curve["rate"], {})(k)
    response, density = configured_response(curve), curve.get("N", 1.0)
    if "shows" in curve and response.shape != curve["shows"]:
        raise InputError(f"a response must be {curve['shows']}, but it is {response.shape}.")
    if quantity in ("response", "derivative"):
        # Crowded towards 0, where a response rises fastest.
        x = Span("N", low, high, low > 0).at(np.linspace(0, 1, 300) ** (1 if low > 0 else 2))
        return x, response(x) if quantity == "response" else response.derivative(x)
    if quantity == "distribution" and isinstance(response, GeritzGyllenberg):
        return np.arange(1, response.K + 1), response.groups(density)
    if not isinstance(response, Clusters):
        raise InputError(f"the {quantity} exists only for `clusters`.")
    if quantity == "distribution":
        shares = response.distribution(density)[: int(high) + 1]
        return np.arange(len(shares)), shares / shares[0]
    if quantity == "spectrum":
        eigenvalues = spectrum(response, density)
        return eigenvalues.real, eigenvalues.imag
    sizes = np.unique(np.geomspace(low, high, 14).round().astype(int))
    family = [Clusters(**curve["clusters"] | {"K": size}) for size in sizes]
    if quantity == "gap_bound":
        return sizes, [gap_bound(clusters) for clusters in family]
    return sizes, [-spectrum(clusters, density)[1].real for clusters in family]


def compute_surfaces(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    alpha, gamma = (np.linspace(*panel["axes"][name], 61) for name in ("alpha", "gamma"))  # type: ignore[call-overload]
    lower, upper = cluster_ratios(alpha[:, None], gamma)
    if not ((lower <= 1 + 1e-12) & (upper >= 1 - 1e-12)).all():
        raise InputError("the two ratios must lie on either side of 1.")
    heights = {r"$\lambda_-$": lower, "1": np.ones_like(lower), r"$\lambda_+$": upper}
    shown = list(heights)[: 3 if panel.get("upper", True) else 2]
    surfaces = xr.DataArray(
        [heights[name] for name in shown], {"surface": shown, "alpha": alpha, "gamma": gamma}
    )
    write_dataset(surfaces.to_dataset(name="height"), stem.with_suffix(".nc"))
