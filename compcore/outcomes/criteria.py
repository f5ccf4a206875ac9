"""Every threshold that decides the label of an orbit, and how closely orbits are followed.

A state's scale is its usual size in that cell, mostly its largest value at an equilibrium. A window
is a stretch of an orbit that is judged as a whole. A return is one more crossing of a section.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple


class Iterations(NamedTuple):
    """The windows of a discrete model in steps, or of a seasonal one in periods."""

    first: int  # each later window is twice as long
    windows: int
    longest_period: int
    gap: float  # relative, from its periodic limit, at which an orbit is followed no further
    torus: int  # chaos is plain soon, but it takes this window to tell a torus from a slow spiral


class Sampling(NamedTuple):
    """Of the return map of a planar flow."""

    tolerance: float  # of the integration
    precision: float  # of a cycle's depth, as a logarithm
    density: float  # of the samples, where 1 is enough to count cycles
    samples: int  # on one ray, at most
    steps: int  # in one turn, at most
    same_period: float  # relative, within which two rays have found the same cycle


class Rounds(NamedTuple):
    """In which an orbit of a planar flow must reach a known place. One has 400 steps or more."""

    most: int
    tolerance: float
    rest: float  # as `Criteria.rest`


@dataclass(frozen=True)
class Criteria:
    # Who is present.
    # A state that stays below this share of its scale and falls is dying out. It no longer
    # affects the others much, so their attractor can be judged without it.
    rare: float = 1e-3
    # Where an orbit has stopped, a state below this share of its scale is absent. Nothing that
    # rests above 0 in a model with sensible units is so small.
    extinct: float = 1e-30
    underflow: float = 1e-250  # below it, a state that is no logarithm is about to lose its digits
    # E-folds below its peak at which a falling state no longer keeps the others from resting. Near
    # a singular origin two faded states may yet return, so all must have collapsed to be extinct.
    faded: float = 25.0
    collapsed: float = 150.0
    falling: float = 1e-2  # e-folds in half a window of a flow: well above the integration's error
    falling_steps: float = 0.5  # e-folds in a window of steps, whose chaos wanders more

    # Growth without bound.
    unbounded: float = 1e65  # an orbit stops here, where a product of four states is still a float
    escaped: float = (
        1e6  # times its scale, where an orbit that is not done has joined a known runaway
    )
    vast: float = 1e30  # when one state has got there, the others beyond this are growing too
    # Swings that widen get too deep to follow long before they overflow. These are the e-folds
    # from which a state is returning: at any time, and in a steady climb through a whole window.
    bottomless: float = 1e6
    bottomless_climb: float = 1e4
    # Such a fall shows unbounded growth only after a peak of that many times a scale, or if it came
    # faster than so many e-folds a step, which takes one.
    wild: float = 1e2
    sudden_fall: float = 30.0
    widening: float = 10.0  # the ratio of two windows' peaks that no attractor has
    # E-folds to which a planar return map is sampled. The second is for prey that grows as its own
    # square: while that creeps back from 1e-50, its predator falls by 1e50 e-folds.
    deepest_sample: tuple[float, float] = (1e5, 1e290)
    explosive: float = 0.5  # the logarithm of a planar swing's growth in one turn, if none attracts

    # Rest.
    rest: float = 1e-4  # of the slowest rate at any equilibrium, below which a flow stands still
    still: float = 1e-4  # e-folds of a swing that is no swing
    still_errors: float = 2000  # tolerances more around a sink, where errors keep up a tiny swing
    arrived: float = 0.03  # of the scales: a slow approach stops short of its equilibrium
    afar: float = 0.1  # of the scales: an orbit from nearer may seem to rest while it creeps away
    # The share of its distance that an orbit keeps in a very long time, below which an equilibrium
    # that is not hyperbolic attracts. A creep like 1 / t gets far below it, and a centre keeps all.
    closing_in: float = 0.7
    neutral_turn: float = 1e6  # turning over damping, at which a focus may be a centre
    neutral_gain: float = 1e-9  # and the growth of a swing in one turn, below which it is one
    beside_degenerate: float = 0.02  # the depth within which a cycle around one is only a guess
    screened: float = 1e-3  # a logarithm's change in one period, below which it has plainly settled

    # Cycles of a flow, from its returns.
    repeats: float = 2e-3  # the distance between two turns, as a share of the swing
    longest_turn: int = 16  # in returns
    # A slow way to a sink nearly repeats too, but its small moves add up over this many returns.
    firm_returns: int = 12
    repeats_exactly: float = 1e-5  # a wide swing that repeats so well needs no more of them
    repeats_deep: float = 2e-4  # of an `unclosable` swing, of which a small share is many e-folds
    wide_swing: float = 0.1  # of the widest: a state that swings less need not turn several times
    several_turns: int = 5
    spiral_step: float = 0.2  # returns that move less, and in ratios as even, are on a spiral
    trend: float = 2e-3  # e-folds from turn to turn, in which a state rises or falls
    unslowed: float = 0.97  # of an earlier fall: a state that keeps this pace has no floor in sight
    dominant: float = 0.9  # of a whole move, that is in one state and one direction
    lower_extremes: float = (
        1e-3  # e-folds by which both the peaks and the troughs of the dying fall
    )
    neutral_multiplier: float = 1e-4  # from 1, for one of a family of closed orbits
    attracting_multiplier: float = 1 - 1e-6  # the multipliers' own error is about a millionth
    # A cycle with a trough of that many e-folds can be too stiff to close by Newton's method. It
    # counts if it repeats this closely, since so deep a swing forgets where it came from.
    unclosable: tuple[float, float] = (200.0, 1e-5)
    same_cycle: float = 0.01  # relative, in the period and the extremes of two closed cycles
    on_cycle: float = 0.08  # of its widest swing: the extremes of one window are rough

    # Cycles of steps.
    repeats_steps: float = 0.02  # from a periodic limit, beyond which an orbit has no period
    # An orbit that spirals in on an ellipse moves by far more than its least distance from its
    # limit. So its period is the first that moves it no more than that distance, times the first of
    # these, plus the distance times the second but at most the third. Right at a flip, the first
    # must be above 9.
    period_slack: tuple[float, float, float] = (12.0, 100.0, 1e-3)
    # With a greater exponent, an orbit that repeats sits exactly on a cycle that repels.
    repelling: float = 1e-3
    on_steps: float = 1e-7  # of the scales, from the points of a cycle; each step rounds
    on_periods: float = 1e-4  # the same where each step is an integration
    same_phase: float = 1e-3  # e-folds within which a seasonal orbit has come back sooner

    # Irregular attractors.
    chaotic: float = 30.0  # e-folds of a displacement in one window, which no spiral gains
    # An orbit that repeats within this share of its swing is not called irregular until the last
    # windows. Nor is it then, if the distance has fallen to that share of the one before.
    nearly_repeats: float = 0.03
    closing_gap: float = 0.5
    contracting: float = 2.0  # e-folds lost in one window of narrower swings, which no torus loses
    locked: float = 4.0  # the same whatever the swings do, which takes a cycle
    same_extent: float = 0.35  # of a swing, from one window of a flow to the next
    same_extent_steps: float = 0.05  # windows of steps hold many more turns, so they agree better
    irregular_returns: int = 30  # in one window without a repeat
    fewest_returns: int = 16  # the same in the last windows, for an attractor with slow turns
    widest_swing: float = 50.0  # e-folds; a longer climb through one window is a return from rarity
    overlap: float = 0.4  # of two ranges of one flow's chaos
    on_cloud: float = 0.02  # of its extent, from the points of an irregular attractor of steps
    near_cloud: float = 0.05  # of the scales, within which a start is in that attractor's basin

    # Heteroclinic cycles: states come back from ever deeper, and ever later.
    slowing: float = 1.1  # the ratio of two turns' times, at which they are not one period
    deeper: float = 1.02  # the ratio of a record depth to the one before
    records: int = 4  # of them, before the trend is believed
    comeback: float = 10.0  # e-folds below its scale, from which a state has come back
    deep_trend: float = 20.0  # e-folds that suffice in the last windows, if records still come
    tried_depth: float = 1e3  # e-folds, from which that trend must go on
    beyond_cycles: float = 1e4  # e-folds, deeper than any cycle goes

    # Checks, and savings of a first look.
    trace: float = 1e-8  # of its scale, at which an absent state tests an attractor on a face
    creeping_trace: float = 1e-2  # the same for one whose growth vanishes when it is rare
    hastened: tuple[float, ...] = (1e-8, 1e-4, 3e-2)  # the same, to which slow invaders are lifted
    # An orbit is at a sink within this share of each state, and of the way to any other
    # equilibrium. Near a Hopf point an unstable cycle closes in, so the first then shrinks.
    trapped: tuple[float, float] = (0.04, 0.2)
    # Two orbits of a cell share a fate once their extremes are this near, as shares of the swing:
    # if both nearly repeat, and if neither does.
    same_fate: tuple[float, float] = (0.02, 0.12)

    # Returns that drift along a line, to within that share of their move, leap ahead by at most
    # this share of a swing. The verdict then comes from the window that follows.
    straight: float = 0.1
    longest_leap: float = 0.5
    highest_leap: float = 1.0  # e-folds above the peak of a state that is present
    far_to_go: float = 0.1  # e-folds beyond its swing, to which a state on a cycle does not drift

    # How closely orbits are followed. These differ between the uses below.
    mixtures: int = 0  # seeded starts of each of two sorts, beside the few that every cell has
    nudged: tuple[int, int] = (4, 1)  # unstable equilibria that get starts beside them; how many
    tolerance: float = 1e-6
    windows: tuple[int, ...] = (192, 256, 512, 1024, 2048, 4096, 8192)  # of a flow, in steps
    legs: tuple[int, ...] = (20, 20, 30, 50)  # steps before those, after which most are at a sink
    leaps: int = 6  # in place of one window
    spare_windows: int = 2  # the last ones, which are only for orbits that return too seldom
    steps: Iterations = Iterations(128, 8, 64, 1e-5, 2048)
    periods: Iterations = Iterations(8, 8, 16, 1e-5, 128)
    second_look: int = 4  # the window in which a doubtful verdict must come again
    sampling: Sampling = Sampling(1e-6, 1.0, 1, 48, 3000, 5e-3)
    rounds: Rounds = Rounds(5, 1e-4, 1e-3)
    rough: bool = True  # whether an orbit may stop once its end is plain, before it is sure


CRITERIA = Criteria()
# One point is searched as a cell is, from more starts. What is not at a sink then starts again.
AT_A_POINT = Criteria(
    mixtures=128,
    nudged=(64, 4),
    tolerance=1e-8,
    legs=(),
    windows=(256, 1024, 2048, 4096, 8192, 16384, 32768),
    spare_windows=1,
    repeats=2e-4,
    irregular_returns=60,
    steps=Iterations(2048, 8, 1024, 1e-10, 65536),
    periods=Iterations(32, 6, 16, 1e-6, 512),
    sampling=Sampling(1e-11, 1e-9, 4, 400, 200_000, 1e-6),
    rounds=Rounds(100, 1e-7, 1e-9),
    rough=False,
)
# For an orbit of a flow that lingered where no attractor is.
PATIENT = replace(
    AT_A_POINT, windows=(4096, *[32768] * 6), spare_windows=0, irregular_returns=10**9
)
# The attractors are known, and a label must be right a millionth away from a separatrix.
FOR_BASINS = Criteria(
    tolerance=1e-7,
    leaps=0,
    legs=(),
    windows=(128, 512, 1024, 2048, 4096, 8192, 16384),
    repeats=1e-3,
    irregular_returns=40,
    steps=Iterations(128, 9, 64, 1e-3, 4096),
    periods=Iterations(8, 6, 16, 1e-3, 128),
    rounds=Rounds(100, 1e-7, 1e-9),
    rough=False,
)
