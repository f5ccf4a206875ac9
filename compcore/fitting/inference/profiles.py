"""The end of a profile-likelihood interval."""

import math
from collections.abc import Callable


def interval_end(
    statistic: Callable[[float], float],
    centre: float,
    step: float,
    bound: float,
    reach: float,
    critical: float,
) -> float:
    """Where the likelihood-ratio `statistic` first reaches `critical`, going the way of `step`.

    Its square root is nearly linear, so a few secant steps find the place.
    """
    target, inside, outside = math.sqrt(critical), (0.0, 0.0), None
    room, side = abs(bound - centre), math.copysign(1, step)
    distance = min(abs(step), room)
    for attempt in range(60):
        place = bound if distance == room else centre + side * distance
        root = math.sqrt(max(0.0, statistic(place))) if distance else 0.0
        if abs(root - target) < 1e-4:
            break
        if root < target and (distance == room or distance > reach):
            return float(bound) if distance == room else side * math.inf
        inside, outside = (
            ((distance, root), outside) if root < target else (inside, (distance, root))
        )
        if outside is None:
            distance = min(room, distance * min(3.0, 1.02 * target / max(root, 1e-9)))
        elif outside[0] - inside[0] < 1e-6 * outside[0]:
            break
        else:
            share = (target - inside[1]) / (outside[1] - inside[1])
            # A secant can crawl where the profile bends sharply; halving cannot.
            share = 0.5 if attempt % 4 == 3 or not share > 0 else share
            distance = inside[0] + share * (outside[0] - inside[0])
    return float(centre + side * distance)
