title: Discrete generations
description: >-
  Marvá (2023) asks what becomes of the competitive responses in discrete time. With Beverton–Holt
  growth every scenario of the thesis survives, on exactly the same parameters. With Ricker growth the
  fixed points are the same again, but fast growth makes them unstable, and cycles and chaos take
  their place. All values are chosen.
ours: true
in_all: false

templates:
  maps:
    - &square {kind: map, axes: {c12: [0, 2], c21: [0, 2]}}
    - &searched {<<: *square, cycles: true, model: ricker_holling2}
    - &rates {kind: map, model: ricker, cycles: true, axes: {r1: [1, 3.5], r2: [1, 3.5]}, shows: [coexistence, stable_cycles, irregular_coexistence]}
    - &tristable [coexistence, coexistence_or_1_wins, coexistence_or_2_wins, coexistence_or_either_wins]
    - &defended [two_coexistence_states, two_coexistence_states_or_1_wins, two_coexistence_states_or_2_wins, coexistence_or_either_wins]
    - &near {c12: [0.8, 1.3], c21: [0.8, 1.3]}

figures:
  beverton_holt_growth:
    title: Responses with Beverton–Holt growth
    caption: >-
      The thesis's maps (left) and those of the discrete models (right), with very unequal growth,
      $b1 = 1.1$ and $b2 = 1000$. They agree for all parameters. The next value of each species rises
      with itself and falls with its rival, so the largest multiplier is positive and a fixed point
      can lose its stability only as the flow's does.
    columns: 2
    panels:
      - {<<: *square, model: holling2, title: 'Holling II, $c_i = 3$', parameters: {c1: 3, c2: 3}, shows: *tristable}
      - {<<: *square, model: discrete_holling2, title: The same in discrete time, parameters: {c1: 3, c2: 3, b1: 1.1, b2: 1000}, shows: *tristable}
      - {kind: map, axes: *near, model: holling4, title: 'Holling IV, $g_1 = 3.8,\ g_2 = 4.4$', parameters: {g1: 3.8, g2: 4.4}, shows: *defended}
      - {kind: map, axes: *near, model: discrete_holling4, title: The same in discrete time, parameters: {g1: 3.8, g2: 4.4, b1: 1.1, b2: 1000}, shows: *defended}

  ricker_growth:
    title: Responses with Ricker growth
    caption: >-
      A Holling II response, $c1 = c2 = 3$, under Ricker growth: who persists (top), and the period of
      the most complex attractor (bottom). Slow growth keeps the thesis's map. The borders $c12 = 1$ and
      $c21 = 1$ always stay, since a resident's mean is 1 on any attractor. Conditional coexistence lives
      on in cycles and in chaos, where it reaches further than at rest.
    panels:
      - {<<: &slow {<<: *searched, title: $r_i = 1.5$, parameters: {c1: 3, c2: 3, r1: 1.5, r2: 1.5}, shows: *tristable}, quantity: persistence}
      - {<<: &fast {<<: *searched, title: $r_i = 2.3$, parameters: {c1: 3, c2: 3, r1: 2.3, r2: 2.3}, shows: [coexistence, stable_cycles, first_fluctuates]}, quantity: persistence}
      - {<<: &wild {<<: *searched, title: $r_i = 2.9$, parameters: {c1: 3, c2: 3, r1: 2.9, r2: 2.9}, shows: [irregular_coexistence, first_fluctuates]}, quantity: persistence}
      - {<<: *slow, quantity: period}
      - {<<: *fast, quantity: period}
      - {<<: *wild, quantity: period}

  ricker_scenarios:
    title: Every scenario of fast Ricker growth
    caption: >-
      Every set of attractors for $r = 2.3$. No species rests alone, yet inside the flip curve the two
      rest together: a rival steadies a population.
    size: [5, 4.4]
    panels: [{<<: *fast, title: ""}]

  ricker_orbits:
    title: From rest to chaos
    caption: >-
      Conditional coexistence as growth gets faster, with $r2 = r1$. Species 1 cannot invade
      ($c12 = 1.3$), yet once it is common it persists at rest, in cycles and in chaos. No invasion
      rate shows any of these.
    columns: 2
    size: [6.7, 3]
    panels:
      - {kind: bifurcation, model: ricker_holling2, title: Holling II, cycles: true, cells: 400, axes: {r1: [1.5, 3.4]}, parameters: {r2: r1, c12: 1.3, c21: 0.7, c1: 3}, xlabel: $r$, shows: [coexistence_or_2_wins, stable_cycles, irregular_coexistence]}
      - {kind: bifurcation, model: ricker_holling4, title: Holling IV, cycles: true, cells: 400, axes: {r1: [1.5, 3.4]}, parameters: {r2: r1, c12: 1.3, c21: 0.7, g1: 6}, xlabel: $r$, shows: [coexistence_or_2_wins, stable_cycles, irregular_coexistence]}

  ricker_periods:
    title: Periods of two Ricker competitors
    caption: Two classical Ricker competitors with $c12 = c21 = 0.5$. The first flip is derived from the equations.
    columns: 2
    size: [6.7, 3.1]
    panels:
      - {<<: *rates, title: Period, quantity: period}
      - {<<: *rates, title: Lyapunov exponent, quantity: lyapunov_exponent}

  ricker_portraits:
    title: Basins under Ricker growth
    caption: >-
      Basins under Ricker growth with a Holling II response in species 1, $c12 = 1.3$, $c21 = 0.7$ and
      $c1 = 3$. Each arrow points to the next generation.
    panels:
      - {kind: portrait, model: ricker_holling2, title: $r_i = 1.5$, window: [3, 2.5], parameters: {r1: 1.5, r2: 1.5, c12: 1.3, c21: 0.7, c1: 3}, shows: [coexistence_or_2_wins]}
      - {kind: portrait, model: ricker_holling2, title: $r_i = 2.5$, window: [3, 2.5], parameters: {r1: 2.5, r2: 2.5, c12: 1.3, c21: 0.7, c1: 3}, shows: [stable_cycles, second_fluctuates]}
      - {kind: portrait, model: ricker_holling2, title: $r_i = 3$, window: [3, 2.5], parameters: {r1: 3, r2: 3, c12: 1.3, c21: 0.7, c1: 3}, shows: [second_fluctuates]}
