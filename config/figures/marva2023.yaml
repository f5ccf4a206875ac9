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

figures:
  classical_outcomes:
    caption: The classical model allows coexistence only where both competitive strengths are below 1.
    panels: [{<<: *classical, title: ""}]

  holling2_outcomes:
    caption: Time spent competing lets species 1 persist where the classical model excludes it.
    panels:
      - *classical
      - {<<: *square, model: holling2, title: 'Holling II, $c_1 = 2$', parameters: {c1: 2, c2: 0}, published: [c2], shows: [coexistence, coexistence_or_2_wins]}

  holling4_outcomes:
    caption: Group defence does the same, and adds a region with two coexistence states.
    panels:
      - *classical
      - {<<: *square, model: holling4, title: 'Holling IV, $g_1 = 4$', parameters: {g1: 4, g2: 0}, published: [g2], shows: [coexistence_or_2_wins, two_coexistence_states]}

  beddington_deangelis_outcomes:
    caption: >-
      Interference among species 2, with a2 = 0.5 and K2 = 3, moves species 1's invasion threshold
      to c12 = 1 + a2 (K2 − 1) = 2. The time c1 against a2 K2 = 1.5 decides on which side of
      c21 = 1 conditional coexistence appears; when they are equal it does not.
    panels:
      - {<<: *interference, title: '$c_1 < a_2 K_2$', parameters: {c1: 0.2, a2: 0.5, K2: 3, c2: 0, a1: 0}, shows: [coexistence, coexistence_or_1_wins]}
      - {<<: *interference, title: '$c_1 = a_2 K_2$', parameters: {c1: 1.5, a2: 0.5, K2: 3, c2: 0, a1: 0}, shows: [species_1_wins, species_2_wins, priority_effect, coexistence]}
      - {<<: *interference, title: '$c_1 > a_2 K_2$', parameters: {c1: 4, a2: 0.5, K2: 3, c2: 0, a1: 0}, shows: [coexistence, coexistence_or_2_wins]}
