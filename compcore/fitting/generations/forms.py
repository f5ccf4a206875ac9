"""How the offspring of one parent fall with the crowding C = Σ α_j N_j."""

from typing import NamedTuple


class Form(NamedTuple):
    title: str
    formula: str
    shape: str = ""  # the parameter beside λ and the α


# In the kernel's order.
FORMS = {
    "constant": Form("no competition", "lambda"),
    "beverton_holt": Form("Beverton–Holt", "lambda / (1 + C)"),
    "ricker": Form("Ricker", "lambda * exp(-C)"),
    "power": Form("Beverton–Holt with an exponent", "lambda / (1 + C^theta)", "theta"),
    "holling2": Form("Holling II", "lambda / (1 + C_own + C_others / (1 + c * N_own))", "c"),
    "holling4": Form("Holling IV", "lambda / (1 + C_own + C_others / (1 + c * N_own^2))", "c"),
}
CONSTANT, BEVERTON_HOLT, RICKER, POWER, HOLLING2, HOLLING4 = range(len(FORMS))
HOLLING = ("holling2", "holling4")
# The built-in models that settle a verdict where a formula cannot.
VERDICT_MODELS = {
    "ricker": "annual_plants_ricker",
    "power": "annual_plants_power",
    **{form: f"discrete_{form}" for form in HOLLING},
}
