title: More models
description: >-
  Responses that the sources do not analyse, and one-parameter views of those that they do. All
  values are chosen.
ours: true

templates:
  panels:
    - &both {kind: map, model: beddington_deangelis, axes: {c12: [0, 4], c21: [0, 4]}}
    - &diagram {kind: bifurcation, model: holling4, xlabel: $g$, axes: {g1: [0, 5]}}

figures:
  coexistence_by_response:
    title: Six responses compared
    caption: >-
      The share of 0 < $c12$, $c21$ < 2 with a stable coexistence state, when both species have the same
      response. The strength is $c_i$, $g_i$ or $θ_i$; Crowley–Martin has $d_i$ = 0.25 as well. The
      classical share is a quarter. Under Holling III a rare species always invades.
    size: [5.6, 3.4]
    panels:
      - kind: area
        axes: {c12: [0, 2], c21: [0, 2]}
        range: [1, 8]
        points: 11
        cells: 56
        ylim: [0, 1.03]
        curves:
          - {model: holling2, label: Holling II, strength: c1, parameters: {c2: c1}, shows: increasing}
          - {model: holling3, label: Holling III, strength: c1, parameters: {c2: c1}, shows: constant}
          - {model: holling4, label: Holling IV, strength: g1, parameters: {g2: g1}, shows: increasing}
          - {model: crowley_martin, label: Crowley–Martin, strength: c1, parameters: {c2: c1, d1: 0.25, d2: 0.25}, shows: increasing}
          - {model: ivlev, label: Ivlev, strength: c1, parameters: {c2: c1}, shows: increasing}
          - {model: gilpin_ayala, label: Gilpin–Ayala, strength: theta1, parameters: {theta2: theta1}, shows: increasing}

  beddington_deangelis_both:
    title: Interference in both species
    caption: >-
      Interference in both species, with $a_i$ = 0.5 and $K_i$ = 3, moves both invasion thresholds to 2.
      Conditional coexistence appears beyond them once $c_i$ is above $a_i$ $K_i$ = 1.5.
    panels:
      - {<<: *both, title: $c_i = 0$, parameters: &weak {c1: 0, c2: 0, a1: 0.5, a2: 0.5, K1: 3, K2: 3}, shows: [coexistence]}
      - {<<: *both, title: $c_i = 4$, parameters: {<<: *weak, c1: 4, c2: 4}, shows: [coexistence_or_either_wins]}
      - {<<: *both, title: $c_i = 8$, parameters: {<<: *weak, c1: 8, c2: 8}, shows: [coexistence_or_either_wins]}

  bifurcations:
    title: Equilibria along one parameter
    caption: >-
      All equilibria along one parameter. (a) Holling II with $c1$ = 3 and $c21$ = 0.8: an invasion, then
      a fold. (b) Symmetric Holling IV with ĉ = 0.95: two pitchforks, then two folds.
    columns: 2
    size: [6.7, 2.9]
    panels:
      - {kind: bifurcation, model: holling2, title: Holling II, axes: {c12: [0, 2.5]}, parameters: {c1: 3, c21: 0.8}, shows: [coexistence, coexistence_or_2_wins, species_2_wins]}
      - {<<: *diagram, title: Holling IV, parameters: {c12: 0.95, c21: 0.95, g2: g1}, shows: [coexistence, two_coexistence_states, three_coexistence_states]}
