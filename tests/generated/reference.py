"""Where an orbit ends, by plain simulation with SciPy. It uses nothing of compcore.

It follows the logarithms of the populations through stretches of doubling length. It gives a
verdict only once two stretches agree, and otherwise none.
"""

import math
import warnings
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint, solve_ivp

FUNCTIONS = {name: getattr(math, name) for name in ("exp", "log", "tanh", "sin", "pi")}
FUNCTIONS |= {"sat": lambda z: -math.expm1(-z), "ln1p": math.log1p}
MOST_CALLS = 250_000  # of the rates, for one orbit
FLOOR, GONE, VAST = -230.0, 25.0, 60.0  # logarithms; the last two are relative to a state's scale


class End(NamedTuple):
    kind: str  # equilibrium, cycle, irregular, heteroclinic or unbounded
    present: tuple
    period: float  # in steps or in periods of the seasons; in time for a steady flow
    least: np.ndarray  # logarithms
    most: np.ndarray
    last: np.ndarray


class Simulation:
    def __init__(self, sketch, parameters=()):
        self.sketch, self.states = sketch, list(sketch.scales)
        self.values = FUNCTIONS | sketch.parameters | dict(parameters)
        self.scales = np.log(list(sketch.scales.values()))
        self.seasons = sketch.seasons or [{"duration": sketch.period}] * bool(sketch.period)
        # A stage is made anew from another, so its own depth does not carry over.
        self.staged = [x not in sketch.species for x in self.states]
        self.strobed = sketch.discrete or bool(self.seasons)
        self.laws = [self._law(season.get("set", {})) for season in self.seasons or [{}]]

    def _law(self, switches):
        """The change of each logarithm, in a unit of time or in a step."""
        wrap = "log(({}) / {} + 1e-300)" if self.sketch.discrete else "({}) / {}"
        changes = (wrap.format(text, x) for x, text in self.sketch.equations.items())
        scope = self.values | switches
        exec(
            "def law(logs, t):\n"
            f"    {', '.join(self.states)}, = [\n"
            f"        exp(min(max(z, {FLOOR}), 200)) for z in logs.tolist()]\n"
            f"    return [{', '.join(changes)}]",
            scope,
        )

        def counted(logs, t):
            self.left -= 1
            if self.left < 0:
                raise ValueError("too much work")
            return scope["law"](logs, t)

        return counted

    def _integrate(self, law, z, times, longest=0.0):
        return odeint(law, z, times, rtol=1e-10, atol=1e-9, mxstep=50_000, hmax=longest)

    def _step(self, z):
        for law, season in zip(self.laws, self.seasons or [{}], strict=True):
            if self.sketch.discrete:
                z = np.where(self.staged, np.maximum(z, FLOOR), z) + law(z, 0)
            else:
                z = self._integrate(law, z, [0, season["duration"]])[-1]
            for x, text in season.get("pulse", {}).items():
                z[self.states.index(x)] += math.log(eval(text, {x: 1.0}))
        return z

    def _stretch(self, z, number):
        """It ends early where a state gets vast."""
        sketch, rows = self.sketch, [z]
        if self.strobed:
            for _ in range((500 if sketch.discrete else 40) << number):
                rows.append(self._step(rows[-1]))
                if (rows[-1] - self.scales).max() > VAST:
                    break
            return np.array(rows)
        times = np.linspace(0, self._length(number), 4001)
        try:
            found = self._integrate(self.laws[0], z, times)
            if (found - self.scales).max() > VAST:  # a long step may have leapt over the turn
                found = self._integrate(self.laws[0], z, times, times[1])
            return found
        except (Warning, OverflowError):
            # In a time that slows down as the rates rise, a blow-up can be followed.
            def slowed(logs, t):
                rates = np.array(self.laws[0](logs, t))
                return rates / (1 + abs(rates).max() / sketch.pace)

            found = self._integrate(slowed, z, np.linspace(0, 200 / sketch.pace, 50))
            if (found - self.scales).max() > VAST:
                return found
            raise

    def _length(self, number):
        return 20 * 2**number / self.sketch.pace / self.sketch.slowest

    def end(self, start, first=1, most=6):
        """From the populations' logarithms, in the stretches with these numbers."""
        self.left = MOST_CALLS * (1 + first)
        try:
            with warnings.catch_warnings(action="error"):
                return self._end(start, first, most)
        except (Warning, ArithmeticError, ValueError):  # SciPy has given up
            return None

    def _end(self, start, first, most):
        z, earlier, verdict = np.array(start, float), None, None
        for number in range(first, most + 1):
            logs = self._stretch(z, number)
            z, late = logs[-1], logs[len(logs) // 2 :]
            extent = late.min(axis=0), late.max(axis=0)
            if (logs - self.scales).max() > VAST:
                # From very deep, a long step of a flow can overshoot to where all falls again.
                vast = logs[(logs - self.scales).max(axis=1) > VAST][0]
                rises = self.laws[0](vast, 0)[(vast - self.scales).argmax()] > 0
                leapt = ((logs.min(axis=0) < FLOOR) & (vast > self.scales)).any()
                sure = self.strobed or (rises and not leapt)
                return End("unbounded", (), math.nan, *extent, z) if sure else None
            found = earlier and self._judge(late, earlier, number)
            again = found and (
                found.kind == "equilibrium" or (verdict and verdict[:2] == found[:2])
            )
            if again and (found.kind not in ("irregular", "heteroclinic") or number >= most - 1):
                return found
            earlier, verdict = extent, found
        return None

    def _judge(self, logs, earlier, number):
        least, most, last = logs.min(axis=0), logs.max(axis=0), logs[-1]
        falling = (most < earlier[1] - 1) & (last < logs[0]) | (most < FLOOR + 60)
        returning = (last > least + 1) & (last > logs[0]) & (most < FLOOR)
        present = ~((most < self.scales - GONE) & falling)
        if returning.any() and not self.sketch.species.keys() - set(self.states):
            return None
        swing = (most - least)[present].max(initial=0)
        moved = (abs(most - earlier[1]) + abs(least - earlier[0]))[present].max(initial=0)

        def found(kind, period=math.nan):
            return End(kind, tuple(present.tolist()), period, least, most, last)

        if swing < 1e-6:
            # Far down, a state may creep too slowly to be seen, or rise within its rounding.
            rises = 0 * last if self.strobed else np.array(self.laws[0](last, 0))
            hidden = np.where(present, last < self.scales - 15, (rises > 0) & (last < 2 * FLOOR))
            return found("equilibrium", 1) if moved < 1e-3 and not hidden.any() else None
        if swing < 1e-3 or (present & (most < self.scales - 15) & (most - least < 1e-3)).any():
            return None
        if (least < FLOOR).any() and (present & (abs(least - FLOOR - 5) < 5)).any():
            return None  # its ratio to a state on the floor may be all that turned it round
        deeper = (least < earlier[0] - 30) & (most > self.scales - GONE)  # and not just dying
        if deeper.sum() >= 2 and (least < self.scales - 200)[present].any():
            return found("heteroclinic") if present.sum() >= 2 else None
        gaps, times = self._returns(
            np.maximum(logs, self.scales - GONE)[:, present], present, last, number
        )
        if (closed := np.flatnonzero(gaps < 1e-5 * swing)).size:
            # Near a flip, an orbit that alternates about its limit closes after two turns.
            return (
                found("cycle", times[closed[0]])
                if (gaps[: closed[0]] > 1e-3 * swing).all()
                else None
            )
        steady = abs(most - earlier[1])[present].max() < 0.03 * min(swing, 3)
        wide = len(gaps) >= 12 and np.ptp(gaps) > 0.1 * swing and gaps.min() > 1e-4 * swing
        return found("irregular") if steady and wide else None

    def _returns(self, logs, present, last, number):
        """How far from the last state the orbit is at each of its returns, and after how long."""
        if self.strobed:
            count = min(256, len(logs) // 3)
            gaps = [abs(logs[-count:] - logs[-count - q : -q]).max() for q in range(1, count)]
            return np.array(gaps), np.arange(1, count)
        law = self.laws[0]
        normal = np.array(law(last, 0)) * present

        def section(t, z):
            return normal @ (z - last) if t > 0 else 1.0

        section.direction, section.terminal = 1, 40
        span, options = (0, self._length(number)), {"rtol": 1e-10, "atol": 1e-10}
        orbit = solve_ivp(lambda t, z: law(z, t), span, last, "LSODA", events=section, **options)
        places = orbit.y_events[0].reshape(-1, len(last))
        return abs(places - last)[:, present].max(axis=1, initial=0), orbit.t_events[0]

    def starts(self, count, seed=0):
        """By turns of about the states' scales, and down to a thousandth of them."""
        rng = np.random.default_rng([seed, 7])
        shares = rng.uniform(-7, 0.7, (count, len(self.states)))
        shares[::2] = np.log(rng.uniform(0.02, 1.5, shares[::2].shape))
        return self.scales + shares
