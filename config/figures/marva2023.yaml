title: Marvá (2023)
description: M. Marvá, talk on competition, interference and coexistence, Universidad de Alcalá.
format: slide

templates:
  maps:
    - &square {kind: map, axes: {c12: [0, 2], c21: [0, 2]}}
    - &classical
      <<: *square
      model: classical
      title: Classical
      shows: [species_1_wins, species_2_wins, priority_effect, coexistence]
    - &interference {kind: map, model: beddington_deangelis, axes: {c12: [0, 3], c21: [0, 3]}, published: [c2, a1]}
  portrait: &portrait {kind: portrait, model: classical, window: [1.8, 1.8]}
  square: &unit {kind: area, axes: {c12: [0, 2], c21: [0, 2]}, range: [0, 10], ylim: [0, 1.04], legend: upper left}

figures:
  malthus:
    title: Exponential growth
    caption: With a constant per capita rate r, a population grows or declines exponentially.
    panels:
      - kind: growth
        title: 'Malthus: $x(t) = x_0 e^{rt}$'
        range: [0, 4]
        legend: upper left
        ylim: [0, 7.5]
        curves: [{label: $r = 0.5$, r: 0.5, x0: 1}, {label: $r = 0$, r: 0, x0: 1}, {label: $r = -0.5$, r: -0.5, x0: 1}]

  verhulst:
    title: Logistic growth
    caption: Logistic growth approaches the carrying capacity K from either side.
    panels:
      - kind: growth
        title: 'Verhulst: $x(t) = K x_0 \,/\, (x_0 + (K - x_0) e^{-rt})$, with $r = K = 1$'
        range: [0, 8]
        legend: upper right
        ylim: [0, 2]
        curves: [{label: $x_0 = 1.8$, r: 1, K: 1, x0: 1.8}, {label: $x_0 = 0.4$, r: 1, K: 1, x0: 0.4}, {label: $x_0 = K$, r: 1, K: 1, x0: 1}, {label: $x_0 = 0.03$, r: 1, K: 1, x0: 0.03}]

  per_capita_growth:
    title: Growth for each individual
    caption: Per capita growth is constant for Malthus. For Verhulst it falls with slope r/K and is 0 at K.
    panels:
      - kind: growth
        title: $r = K = 1$
        per_capita: true
        range: [0, 1]
        ylim: [0, 1.15]
        legend: lower left
        curves: [{label: 'Malthus: $r$', r: 1}, {label: 'Verhulst: $r\,(1 - x/K)$', r: 1, K: 1}]

  classical_portraits:
    title: The classical portraits
    caption: The four cases of the classical model.
    columns: 2
    panels:
      - {<<: *portrait, title: Species 1 wins, parameters: {c12: 0.6, c21: 1.5}, shows: [species_1_wins]}
      - {<<: *portrait, title: Priority effect, parameters: {c12: 1.5, c21: 1.5}, shows: [priority_effect]}
      - {<<: *portrait, title: Coexistence, parameters: {c12: 0.6, c21: 0.6}, shows: [coexistence]}
      - {<<: *portrait, title: Species 2 wins, parameters: {c12: 1.5, c21: 0.6}, shows: [species_2_wins]}

  classical_outcomes:
    title: The classical outcomes
    caption: The classical model allows coexistence only where both competitive strengths are below 1.
    panels: [{<<: *classical, title: ""}]

  time_allowance:
    title: How a competitor spends its time
    caption: >-
      How an individual of species 2 spends its time under each response. The less is left for
      finding competitors, the weaker its effect on species 1. The widths are schematic.
    panels:
      - kind: diagram
        title: The time budget of an individual of species 2
        xlim: [-3.6, 10.1]
        nodes:
          - {at: [-0.25, 4.8], align: right, text: Classical}
          - {at: [5, 4.8], size: [10, 1.2], colour: yellow, text: "Searching, feeding, mating"}
          - {at: [-0.25, 3.2], align: right, text: Holling II}
          - {at: [3.5, 3.2], size: [7, 1.2], colour: yellow, text: "Searching, feeding, mating"}
          - {at: [8.5, 3.2], size: [3, 1.2], colour: orange, text: "Contests with\nspecies 1"}
          - {at: [-0.25, 1.6], align: right, text: Holling IV}
          - {at: [2.5, 1.6], size: [5, 1.2], colour: yellow, text: "Searching, feeding, mating"}
          - {at: [7.5, 1.6], size: [5, 1.2], colour: orange, text: "Contests with species 1,\nlonger when it is numerous"}
          - {at: [-0.25, 0], align: right, text: Beddington–DeAngelis}
          - {at: [2.1, 0], size: [4.2, 1.2], colour: yellow, text: "Searching, feeding, mating"}
          - {at: [5.6, 0], size: [2.8, 1.2], colour: blue, text: "Interference\nwithin species 2"}
          - {at: [8.5, 0], size: [3, 1.2], colour: orange, text: "Contests with\nspecies 1"}

  holling2_outcomes:
    title: Outcomes when contests take time
    caption: Time spent competing lets species 1 persist where the classical model excludes it.
    panels:
      - *classical
      - {<<: *square, model: holling2, title: 'Holling II, $c_1 = 2$', parameters: {c1: 2, c2: 0}, published: [c2], shows: [coexistence, coexistence_or_2_wins]}

  holling2_portrait:
    title: Conditional coexistence
    caption: Conditional coexistence. Species 1 persists only from the right of the separatrix.
    panels: [{kind: portrait, model: holling2, window: [1.25, 1.25], parameters: {c12: 1.5, c21: 0.8, c1: 3}, shows: [coexistence_or_2_wins]}]

  holling4_outcomes:
    title: Outcomes with group defence
    caption: Group defence does the same, and adds a region with two coexistence states.
    panels:
      - *classical
      - {<<: *square, model: holling4, title: 'Holling IV, $g_1 = 4$', parameters: {g1: 4, g2: 0}, published: [g2], shows: [coexistence_or_2_wins, two_coexistence_states]}

  beddington_deangelis_outcomes:
    title: Outcomes with interference
    caption: >-
      Interference among species 2, with $a2$ = 0.5 and $K2$ = 3, moves species 1's invasion threshold
      to $c12$ = 1 + $a2$ ($K2$ − 1) = 2. The time $c1$ against $a2$ $K2$ = 1.5 decides on which side of
      $c21$ = 1 conditional coexistence appears; when they are equal it does not.
    panels:
      - {<<: *interference, title: '$c_1 < a_2 K_2$', parameters: {c1: 0.2, a2: 0.5, K2: 3, c2: 0, a1: 0}, shows: [coexistence, coexistence_or_1_wins]}
      - {<<: *interference, title: '$c_1 = a_2 K_2$', parameters: {c1: 1.5, a2: 0.5, K2: 3, c2: 0, a1: 0}, shows: [species_1_wins, species_2_wins, priority_effect, coexistence]}
      - {<<: *interference, title: '$c_1 > a_2 K_2$', parameters: {c1: 4, a2: 0.5, K2: 3, c2: 0, a1: 0}, shows: [coexistence, coexistence_or_2_wins]}

  coexistence_area:
    title: How much each response adds to coexistence
    ours: true
    caption: >-
      The share of 0 < $c12$, $c21$ < 2 with a stable coexistence state, against $c_i$ or $g_i$. It is a
      quarter in the classical model, and every response enlarges it. The Beddington–DeAngelis
      curves add interference with a = 0.2 and K = 2 to Holling II; in one species, a short contest
      time at first takes back some of what interference gave.
    panels:
      - <<: *unit
        title: In species 1
        curves:
          - {model: holling2, label: Holling II, strength: c1, shows: rises}
          - {model: holling4, label: Holling IV, strength: g1, shows: rises}
          - {model: beddington_deangelis, label: Beddington–DeAngelis, strength: c1, parameters: {a2: 0.2, K2: 2}, shows: falls_then_rises}
      - <<: *unit
        title: In both species
        legend: lower right
        curves:
          - {model: holling2, label: Holling II, strength: c1, parameters: {c2: c1}, shows: rises}
          - {model: holling4, label: Holling IV, strength: g1, parameters: {g2: g1}, shows: rises}
          - {model: beddington_deangelis, label: Beddington–DeAngelis, strength: c1, parameters: {c2: c1, a1: 0.2, a2: 0.2, K1: 2, K2: 2}, shows: rises}
