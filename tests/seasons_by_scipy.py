"""The seasonal chemostat by SciPy, in logarithms, as a reference and a peer."""

import numpy as np
from scipy.integrate import solve_ivp

MU, HALF, DEATH, SUPPLY = np.array([1.0, 2.0]), np.array([1.0, 4.0]), 0.2, 20.0


def alone(_, state, s, k, supply=SUPPLY):
    """The resident k, the resource, and what the invader has gained."""
    n, r = np.exp(state[0]), state[1]
    own, other = MU[k] * r / (r + HALF[k]), MU[1 - k] * r / (r + HALF[1 - k])
    return s * own - DEATH, supply - r - s * own * n, s * other - DEATH


def invasion_rate(resident, phi, tau, tolerance, accuracy, supply=SUPPLY):
    """Whole periods, until the rate stops changing."""
    state, rate = np.array([0.0, 1.0, 0.0]), np.inf
    for _ in range(200):
        state[2] = 0
        for s, duration in (1, phi * tau), (0, (1 - phi) * tau):
            options = {"args": (s, resident, supply), "rtol": tolerance, "atol": tolerance}
            state = solve_ivp(alone, [0, duration], state, "LSODA", **options).y[:, -1]
        earlier, rate = rate, state[2] / tau
        if abs(rate - earlier) < accuracy:
            break
    return rate


def together(_, state, s):
    """Both species and the resource, with the variational equations."""
    n, r = np.exp(state[:2]), state[2]
    f, slope = s * MU * r / (r + HALF), s * MU * HALF / (r + HALF) ** 2
    jacobian = np.array([[0, 0, slope[0]], [0, 0, slope[1]], [*(-f * n), -1 - slope @ n]])
    return [*(f - DEATH), SUPPLY - r - f @ n, *(jacobian @ state[3:].reshape(3, 3)).ravel()]


def monodromy(start, phi, tau):
    state = np.r_[start, np.eye(3).ravel()]
    for s, duration in (1, phi * tau), (0, (1 - phi) * tau):
        found = solve_ivp(
            together, [0, duration], state, "DOP853", args=(s,), rtol=1e-13, atol=1e-15
        )
        state = found.y[:, -1]
    return state[:3], state[3:].reshape(3, 3)
