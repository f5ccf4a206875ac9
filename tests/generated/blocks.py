"""Synthetic models, put together from the field's building blocks in units of any size."""

import re
from dataclasses import dataclass, field

import numpy as np
import yaml

MOST_PARAMETERS = 20  # later numbers are typed into the equations


@dataclass
class Sketch:
    """Its formulas are Python, where `sat(z)` is 1 - exp(-z) and `ln1p(z)` is log(1 + z)."""

    rng: np.random.Generator
    discrete: bool
    pace: float = 1.0  # the unit of its rates
    slowest: float = 1.0
    family: str = ""
    scales: dict = field(default_factory=dict)
    terms: dict = field(default_factory=dict)
    parameters: dict = field(default_factory=dict)
    species: dict = field(default_factory=dict)
    rates: list = field(default_factory=list)  # the parameters that seasons may change
    period: float = 0.0
    seasons: list = field(default_factory=list)

    def state(self, name, scale=None, species=True):
        self.scales[name] = scale or float(f"{10 ** self.rng.uniform(-3, 6):.2g}")
        self.terms[name] = []
        if species:
            self.species.setdefault(name if species is True else species, []).append(name)
        return self.scales[name]

    def number(self, low, high, unit=1.0):
        value = float(f"{unit * np.exp(self.rng.uniform(np.log(low), np.log(high))):.3g}")
        if len(self.parameters) >= MOST_PARAMETERS:
            return np.format_float_positional(value)
        self.parameters[name := f"p{len(self.parameters)}"] = value
        return name

    def rate(self, low, high, unit=1.0):
        name = self.number(low, high, unit * self.pace)
        self.slowest = min(self.slowest, low)
        self.rates += [name] * (name in self.parameters)
        return name

    def one_of(self, *choices):
        chosen = choices[self.rng.integers(len(choices))]
        return chosen() if callable(chosen) else chosen

    def chance(self, share):
        return self.rng.random() < share

    @property
    def equations(self):
        return {name: " ".join(terms).removeprefix("+ ") for name, terms in self.terms.items()}

    def text(self):
        """As a model file, with every formula as it would be printed."""
        file = {"title": f"A synthetic model: {self.family}"}
        file |= {"time": "discrete"} if self.discrete else {}
        file["equations"] = {name: printed(text) for name, text in self.equations.items()}
        if list(self.species) != list(self.terms):
            file["species"] = self.species
        file |= {"seasons": self.seasons} if self.seasons else {}
        file |= {"period": self.period} if self.period else {}
        return yaml.safe_dump(file | {"parameters": self.parameters}, sort_keys=False, width=999)


def printed(text):
    while found := re.search(r"\b(sat|ln1p)\(", text):
        depths = np.cumsum([(c == "(") - (c == ")") for c in text[found.end() - 1 :]])
        end = found.end() - 1 + int(np.argmax(depths == 0))
        form = "(1 - exp(-({})))" if found[1] == "sat" else "log(1 + {})"
        text = text[: found.start()] + form.format(text[found.end() : end]) + text[end + 1 :]
    return text.replace("**", "^")


def growth_law(s, x, crowd=None):
    """Of a species that lives on what the model leaves out. `crowd` is what limits it."""
    size, crowd = s.scales[x], f"({crowd or x})"
    r, k = s.rate(0.5, 2), s.number(0.7, 1.5, size)
    logistic = f"{r} * {x} * (1 - {crowd} / {k})"
    return "+ " + s.one_of(
        *[logistic] * 4,
        lambda: f"{r} * {x} * (1 - ({crowd} / {k}) ** {s.number(0.4, 3)})",
        lambda: f"{logistic} * ({x} / {k} - {s.number(0.02, 0.4)})",
        f"{logistic} * {x} / {k}",
        lambda: f"{logistic} * {x} / ({x} + {s.number(0.02, 0.3, size)})",
        lambda: f"{logistic} / (1 + {s.number(0.3, 5)} * {x} / {k})",
        lambda: f"{r} * {x} * (2 * sat(2 * {crowd} / {k}) / (2 * {crowd} / {k}) - 0.86)",
        lambda: f"{r} * {x} * (2 * ln1p(3 * {crowd} / {k}) / (3 * {crowd} / {k}) - 0.92)",
        lambda: f"{r} * {x} * (3 * exp(-{crowd} / {k}) - 1)",
    )


def response(s, prey, predator):
    """The share of its greatest intake that a predator has."""
    half = s.number(0.05, 1, s.scales[prey])
    food, rivals = f"{prey} / {half}", f"{predator} / {s.scales[predator]}"
    return s.one_of(
        *[f"{prey} / ({half} + {prey})"] * 4,
        f"0.5 * {food}",
        f"{prey} ** 2 / ({half} ** 2 + {prey} ** 2)",
        lambda: f"{food} / (1 + {food} + {s.number(0.02, 0.4)} * ({food}) ** 2)",
        f"sat({food})",
        f"tanh({food})",
        lambda: f"{food} / (1 + {food} + {s.number(0.05, 2)} * {rivals})",
        f"{food} / ({food} + {rivals})",
    )


def eats(s, predator, prey, speed):
    gain, intake = s.rate(0.7 * speed, 2 * speed), response(s, prey, predator)
    loss = s.rate(0.5, 3, s.scales[prey] / s.scales[predator] * speed**0.5)
    s.terms[predator].append(f"+ {gain} * {predator} * {intake}")
    s.terms[prey].append(f"- {loss} * {predator} * {intake}")


def dies(s, x, speed):
    s.terms[x].append(f"- {s.rate(0.1 * speed, 0.7 * speed)} * {x}")
    if s.chance(0.2):
        s.terms[x].append(f"- {s.rate(0.01 * speed, 0.2 * speed, 1 / s.scales[x])} * {x} ** 2")


def consumer(s, name, foods, speed):
    s.state(name)
    for food in foods:
        eats(s, name, food, speed)
    dies(s, name, speed)


def harvest(s, x):
    size = s.scales[x]
    s.terms[x].append(
        s.one_of(
            lambda: f"- {s.rate(0.05, 0.5)} * {x}",
            lambda: f"- {s.rate(0.05, 0.3, size)} * {x} / ({s.number(0.03, 0.3, size)} + {x})",
            lambda: (
                f"- {s.rate(0.1, 0.3, size)} * {x}**2 / ({s.number(0.03, 0.2, size)}**2 + {x}**2)"
            ),
            lambda: f"+ {s.number(1e-4, 0.05, size * s.pace)}",
        )
    )


def crowd_of(s, x, others, low=0.3, high=2.0):
    parts = (f"{s.number(low, high, s.scales[x] / s.scales[y])} * {y}" for y in others if y != x)
    return " + ".join([x, *parts])


def competitors(s):
    names = "xyzw"[: s.one_of(2, 2, 3, 3, 4)]
    for x in names:
        s.state(x)
    for x in names:
        s.terms[x].append(growth_law(s, x, crowd_of(s, x, names)))
    if s.chance(0.4):
        harvest(s, "x")
    if s.chance(0.4):
        consumer(s, "P", names[:2], s.one_of(1, 0.2))


def cyclic_competitors(s):
    names = "xyz"
    for x in names:
        s.state(x)
    for k, x in enumerate(names):
        ahead, behind = names[k - 2], names[k - 1]
        weak = s.number(0.3, 0.95, s.scales[x] / s.scales[ahead])
        strong = s.number(1.05, 2, s.scales[x] / s.scales[behind])
        crowd = f"({x} + {weak} * {ahead} + {strong} * {behind}) / {s.scales[x]}"
        s.terms[x].append(f"+ {s.rate(0.5, 2)} * {x} * (1 - {crowd})")


def predator_and_prey(s):
    s.state("N")
    s.terms["N"].append(growth_law(s, "N"))
    consumer(s, "P", "N", s.one_of(1, 1, 0.3, 0.05))
    if s.chance(0.3):
        harvest(s, s.one_of("N", "P"))


def food_web(s):
    s.state("N")
    s.terms["N"].append(growth_law(s, "N"))
    consumer(s, "P", "N", speed := s.one_of(1, 0.4))
    consumer(s, "Q", s.one_of("P", "P", "NP", "N"), speed * s.one_of(1, 0.3, 0.05))
    if s.chance(0.2):
        consumer(s, "T", "Q", 0.1)


def mutualists(s):
    for x in "xy":
        s.state(x)
    for x, y in "xy", "yx":
        own, other = (f"{v} / {s.scales[v]}" for v in (x, y))
        gain = s.one_of(other, f"3 * {other} / (1 + {other})")
        alone = s.one_of("1", "-0.3")
        s.terms[x].append(
            f"+ {s.rate(0.3, 2)} * {x} * ({alone} - {own} + {s.number(0.4, 2)} * {gain})"
        )


def chemostat(s):
    foods, flow = "RS"[: s.one_of(1, 1, 2)], s.rate(0.1, 0.6)
    for food in foods:
        s.terms[food] = [f"+ {flow} * ({s.number(1, 4, s.state(food, species=False))} - {food})"]
    for x in "xyz"[: s.one_of(1, 2, 2, 3)]:
        s.state(x)
        shares = [f"{food} / ({s.number(0.05, 1, s.scales[food])} + {food})" for food in foods]
        if len(foods) == 1 and s.chance(0.3):
            shares[0] += f" / (1 + {s.number(0.3, 2, 1 / s.scales['R'])} * R)"
        uptake = f"min({', '.join(shares)})" if len(foods) > 1 else shares[0]
        growth = f"{s.rate(0.6, 2)} * {x} * {uptake}"
        s.terms[x] += [f"+ {growth}", f"- {flow} * {x}"]
        for food in foods:
            s.terms[food].append(f"- {s.number(0.5, 2, s.scales[food] / s.scales[x])} * {growth}")
    if s.chance(0.5):
        consumer(s, "Z", "x", 1)


def stages(s):
    size = s.state("J", species="prey")
    s.state("A", size, "prey")
    k, growing = s.number(0.5, 2, size), s.rate(0.1, 1)
    births = s.one_of(f"A * exp(-A / {k})", f"A / (1 + A / {k})", f"A / (1 + (A / {k}) ** 2)")
    maturing = s.one_of(f"{growing} * J", f"{growing} * J / (1 + (J / {k}) ** 2)")
    s.terms["J"] += [f"+ {s.rate(1, 10)} * {births}", f"- {maturing}"]
    s.terms["A"].append(f"+ {maturing}")
    for x in "JA":
        dies(s, x, 0.7)
    consumer(s, "P", s.one_of("J", "A"), s.one_of(1, 0.2))


def disease(s):
    size = s.state("S", species="host")
    s.state("I", size, "pathogen")
    contact = s.one_of(
        f"S * I / {size}", "S * I / (S + I)", f"S * I**2 / ({size}**2 / 50 + I**2) / 3"
    )
    infection = f"{s.rate(1, 12)} * {contact}"
    s.terms["S"] += [growth_law(s, "S", "S + I"), f"- {infection}"]
    s.terms["I"] += [f"+ {infection}", f"- {s.rate(0.2, 2)} * I"]
    if s.chance(0.6):
        consumer(s, "P", s.one_of("S", "I", "SI"), 0.5)


def recruits(s, x, crowd):
    share = f"({crowd}) / {s.scales[x]}"
    return "+ " + s.one_of(
        *[lambda: f"{x} * exp({s.rate(0.8, 3.2)} * (1 - {share}))"] * 3,
        lambda: f"{s.rate(1.5, 8)} * {x} / (1 + {share})",
        lambda: f"{s.rate(3, 60)} * {x} / (1 + {share}) ** {s.number(1, 6)}",
        lambda: f"{s.rate(2, 12)} * {x} / (1 + ({share}) ** {s.number(1.5, 5)})",
        lambda: (
            f"{x} * exp({s.rate(1.5, 3.5)} * (1 - {share})) * {x} / ({x} + {0.1 * s.scales[x]:.9f})"
        ),
    )


def annuals(s):
    names = "xyz"[: s.one_of(1, 2, 2, 2, 3)]
    for x in names:
        s.state(x)
    for x in names:
        s.terms[x].append(recruits(s, x, crowd_of(s, x, names, 0.2, 1.6)))
        if s.chance(0.2):
            s.terms[x].append(f"+ {s.number(0.05, 0.6)} * {x}")


def parasitoids(s):
    s.state("H")
    births, escape = recruits(s, "H", "H")[2:], "1"
    if s.chance(0.15):
        births = f"{s.rate(1.2, 3)} * H"
    for p in "PQ"[: s.one_of(1, 1, 1, 2)]:
        attack = f"{s.number(0.5, 2, 1 / s.state(p))} * {p}"
        if s.chance(0.3):
            attack += f" / (1 + {s.number(0.1, 1, 1 / s.scales['H'])} * H)"
        if s.chance(0.4):
            clumping = s.number(0.3, 3)
            attack = f"{clumping} * ln1p({attack} / {clumping})"
        brood = s.number(1, 5, s.scales[p] / s.scales["H"])
        s.terms[p].append(f"+ {brood} * H * {escape} * sat({attack})")
        escape += f" * exp(-{attack})"
    s.terms["H"].append(f"+ {births} * {escape}")


def life_cycles(s):
    pairs = [("J", "A"), ("Y", "B")][: s.one_of(1, 2)]
    size = float(f"{10 ** s.rng.uniform(0, 4):.2g}")
    for young, old in pairs:
        s.state(young, size, f"species_{old}"), s.state(old, size, f"species_{old}")
    for young, old in pairs:
        crowd = f"({crowd_of(s, old, list(s.scales), 0.05, 1.5)}) / {size}"
        limit = s.one_of(f"* exp(-{crowd})", f"/ (1 + {crowd})")
        s.terms[young].append(f"+ {s.rate(3, 40)} * {old} {limit}")
        rivals = " + ".join(f"{s.number(0.05, 3)} * {other}" for other, _ in pairs)
        s.terms[old].append(f"+ {s.number(0.3, 0.9)} * {young} / (1 + ({rivals}) / {size})")
        s.terms[old] += [f"+ {s.number(0.05, 0.8)} * {old}"] * s.chance(0.6)


def add_seasons(s):
    used = re.findall(r"\w+", " ".join(s.equations.values()))
    name, x = s.one_of(*(rate for rate in s.rates if rate in used)), s.one_of(*s.scales)
    length = float(f"{10 ** s.rng.uniform(0, 1.4) / s.pace:.2g}")
    s.family += ", with seasons"
    if s.discrete or s.chance(0.3):
        swing, half = round(s.rng.uniform(0.1, 0.7), 2), 1 if s.discrete else length / 2
        s.seasons = [{"duration": half, "set": {"F": 1 + way * swing}} for way in (1, -1)]
        factor = "F"
    elif s.chance(0.3):
        s.seasons = [{"duration": length, "pulse": {x: f"{s.rng.uniform(0.05, 0.8):.2f} * {x}"}}]
        return
    else:
        s.period = length
        factor = f"(1 + {s.rng.uniform(0.1, 0.9):.2f} * sin(2 * pi * t / {length}))"
    for terms in s.terms.values():
        terms[:] = [re.sub(rf"\b{name}\b", f"({name} * {factor})", term) for term in terms]


FLOWS = (
    *(competitors, competitors, cyclic_competitors, predator_and_prey, predator_and_prey),
    *(food_web, food_web, mutualists, chemostat, chemostat, stages, disease),
)
MAPS = annuals, annuals, parasitoids, parasitoids, life_cycles


def generate(seed):
    rng = np.random.default_rng([seed, 22])
    family = (FLOWS + MAPS)[rng.integers(len(FLOWS + MAPS))]
    sketch = Sketch(rng, family in MAPS, family=family.__name__.replace("_", " "))
    sketch.pace = 1.0 if sketch.discrete else float(f"{10 ** rng.uniform(-2.5, 2):.2g}")
    family(sketch)
    if len(sketch.scales) <= 4 and sketch.chance(0.2):
        add_seasons(sketch)
    return sketch
