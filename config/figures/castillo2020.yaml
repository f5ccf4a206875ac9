title: Castillo-Alvino (2020)
description: >-
  H. Castillo-Alvino, Competitive response in interference competition models, PhD thesis,
  Universidad de Alcalá.

templates:
  outcomes:
    - &classical [species_1_wins, species_2_wins, priority_effect, coexistence]
    - &one_sided [species_1_wins, species_2_wins, priority_effect, coexistence, coexistence_or_2_wins]
    - &two_sided [species_1_wins, species_2_wins, priority_effect, coexistence, coexistence_or_1_wins, coexistence_or_2_wins, coexistence_or_either_wins]
    - &defended [species_1_wins, species_2_wins, priority_effect, coexistence, coexistence_or_2_wins, two_coexistence_states]
    - &sessile [priority_effect, coexistence_or_either_wins]
  maps:
    - &square {kind: map, axes: {c12: [0, 2], c21: [0, 2]}}
    - &holling2 {<<: *square, model: holling2, shows: *one_sided}
    - &holling2_both {<<: *square, model: holling2, shows: *two_sided, published: [c12, c21, c1, c2]}
    - &holling4 {<<: *square, model: holling4, shows: *one_sided}
    - &sessile_mobile {<<: *square, model: sessile_mobile, shows: *one_sided}
    - &holling4_one {<<: *holling4, axes: {c12: [0, 3], c21: [0, 3]}, shows: *defended, published: [c12, c21, g1, g2]}
    - &holling4_both {<<: *holling4, axes: {c12: [0, 4], c21: [0, 4]}, shows: *two_sided, published: [c12, c21, g1, g2]}
    - &holling4_zoom {<<: *holling4, published: [g1, g2]}
    - &symmetric2
      kind: map
      model: holling2
      parameters: {c21: c12, c2: c1}
      xlabel: $\hat c$
      ylabel: $c$
      shows: [coexistence, priority_effect, coexistence_or_either_wins]
    - &symmetric4
      kind: map
      model: holling4
      parameters: {c21: c12, g2: g1}
      xlabel: $\hat c$
      ylabel: $g$
      shows: [coexistence, two_coexistence_states, three_coexistence_states, priority_effect, coexistence_or_either_wins]
    - &sessile_map {kind: map, model: sessile, shows: *sessile, published: [r1, r2, c11, c22]}

figures:
  fig2_3:
    caption: >-
      Outcomes when only species 1 has a Holling II response. Between the fold ψ and c21 = 1,
      species 1 persists if it starts large enough, where the classical model excludes it.
    panels:
      - <<: *holling2
        axes: {c12: [0, 3], c21: [0, 2]}
        parameters: {c1: 1.5, c2: 0}
        published: [c2]
        labels: [{text: '$c_{21} = \psi(c_{12})$', at: [1.9, 0.55], to: [1.35, 0.703]}]

  fig2_6:
    caption: The region of conditional coexistence above the fold ψ grows with the time c1 that contests take.
    panels:
      - {<<: *holling2, title: $c_1 = 0.3$, parameters: {c1: 0.3, c2: 0}, published: &fig2_6 [c12, c21, c1, c2], labels: [{text: $\psi$, at: [1.3, 0.7], to: [1.05, 0.9]}]}
      - {<<: *holling2, title: $c_1 = 1$, parameters: {c1: 1, c2: 0}, published: *fig2_6, labels: [{text: $\psi$, at: [1.36, 0.62]}]}
      - {<<: *holling2, title: $c_1 = 1.8$, parameters: {c1: 1.8, c2: 0}, published: *fig2_6, labels: [{text: $\psi$, at: [1.5, 0.55]}]}

  fig2_8:
    caption: >-
      Holling II responses in both species, with c1 = 1.9. As c2 grows, species 2 gains its own
      region of conditional coexistence, and the two overlap in a region with three attractors.
    panels:
      - {<<: *holling2_both, title: $c_2 = 0$, parameters: {c1: 1.9, c2: 0}, shows: *one_sided}
      - {<<: *holling2_both, title: $c_2 = 1.15$, parameters: {c1: 1.9, c2: 1.15}}
      - {<<: *holling2_both, title: $c_2 = 1.65$, parameters: {c1: 1.9, c2: 1.65}}
      - {<<: *holling2_both, title: $c_2 = 1.9$, parameters: {c1: 1.9, c2: 1.9}}
      - {<<: *holling2_both, title: $c_2 = 6$, parameters: {c1: 1.9, c2: 6}, shows: &pushed [coexistence_or_1_wins, coexistence_or_2_wins, coexistence_or_either_wins]}
      - {<<: *holling2_both, title: $c_2 = 10^5$, parameters: {c1: 1.9, c2: 1e5}, shows: *pushed}

  fig3_2:
    caption: >-
      Symmetric Holling IV competition, c12 = c21 = ĉ and g1 = g2 = g. Two or three coexistence
      states need 8/9 < ĉ < 1, the strip enlarged in (b).
    columns: 2
    panels:
      - <<: *symmetric4
        title: Overview
        axes: {c12: [0, 2], g1: [0, 8]}
        frame: [[0.87, 1.02], [0, 6]]
        labels: [{text: '$g_+^{**}$', at: [1.6, 4.6]}]
      - <<: *symmetric4
        title: The framed strip
        axes: {c12: [0.87, 1.02], g1: [0, 6]}
        labels:
          - {text: '$g_-^{**}$', at: [0.885, 0.3]}
          - {text: '$g_+^{**}$', at: [0.98, 2.4]}
          - {text: '$g^{***}$', at: [0.935, 3.6]}

  fig3_5:
    caption: >-
      Group defence in species 1 alone. Besides conditional coexistence, it opens a sliver just
      left of c12 = 1 with two coexistence states.
    panels:
      - {<<: *holling4_one, title: $g_1 = 1.95$, parameters: {g1: 1.95, g2: 0}}
      - {<<: *holling4_one, title: $g_1 = 2.45$, parameters: {g1: 2.45, g2: 0}}
      - {<<: *holling4_one, title: $g_1 = 9$, parameters: {g1: 9, g2: 0}}

  fig3_6:
    caption: >-
      Group defence in both species. Each lower panel enlarges the frame above it, where the
      regions with several coexistence states lie.
    columns: 4
    panels:
      - {<<: *holling4_both, title: '$g_i = 1.9,\ 1.5$', parameters: {g1: 1.9, g2: 1.5}, shows: *defended, frame: [[0.8, 1.2], [0.8, 1.2]]}
      - {<<: *holling4_both, title: '$g_i = 3.8,\ 4.4$', parameters: {g1: 3.8, g2: 4.4}, frame: [[0.8, 1.2], [0.8, 1.2]]}
      - {<<: *holling4_both, title: '$g_i = 5.8,\ 6.4$', parameters: {g1: 5.8, g2: 6.4}, frame: [[0.9, 1.1], [0.9, 1.1]]}
      - {<<: *holling4_both, title: '$g_i = 15,\ 10$', parameters: {g1: 15, g2: 10}, frame: [[0.9, 1.1], [0.9, 1.1]]}
      - {<<: *holling4_zoom, title: Frame in (a), parameters: {g1: 1.9, g2: 1.5}, axes: {c12: [0.8, 1.2], c21: [0.8, 1.2]}, shows: [two_coexistence_states]}
      - {<<: *holling4_zoom, title: Frame in (b), parameters: {g1: 3.8, g2: 4.4}, axes: {c12: [0.8, 1.2], c21: [0.8, 1.2]}, shows: &thin [two_coexistence_states, two_coexistence_states_or_1_wins, two_coexistence_states_or_2_wins]}
      - {<<: *holling4_zoom, title: Frame in (c), parameters: {g1: 5.8, g2: 6.4}, axes: {c12: [0.9, 1.1], c21: [0.9, 1.1]}, shows: *thin}
      - {<<: *holling4_zoom, title: Frame in (d), parameters: {g1: 15, g2: 10}, axes: {c12: [0.9, 1.1], c21: [0.9, 1.1]}, shows: *thin}

  fig4_1:
    caption: >-
      A mobile species 1 against a sessile species 2. Species 1 invades for ĉ12 < b2², and
      persists conditionally above the fold ψ.
    panels:
      - <<: *sessile_mobile
        parameters: {b2: 0.9}
        xlabel: $\hat c_{12}$
        labels:
          - {text: '$c_{21} = \psi(\hat c_{12})$', at: [1.5, 0.6], to: [1.2, 0.785]}
          - {text: '$\hat c_{12} = b_2^2$', at: [1.02, 1.7]}

  fig4_4:
    caption: Two sessile species can coexist only in the sector between the lines (4.28).
    panels:
      - <<: *sessile_map
        axes: {c11: [0, 2], c22: [0, 5]}
        parameters: {c12: 0.5, c21: 0.07, r1: 1, r2: 1}
        published: [c12, c21, r1, r2]
        labels: [{text: '$c_{22}^+$', at: [0.6, 3.4]}, {text: '$c_{22}^-$', at: [1.4, 2.1]}]

  fig4_5:
    caption: >-
      The same in the competition coefficients. The curves (4.31) meet in a cusp; beyond the
      hyperbola c12 c21 = r1 r2, outside this window, no interior equilibrium is left.
    panels:
      - <<: *sessile_map
        axes: {c12: [0, 3.5], c21: [0, 3.5]}
        parameters: {c11: 1, c22: 1, r1: 8, r2: 8}
        labels: [{text: '$c_{21}^+$', at: [1.1, 2.35]}, {text: '$c_{21}^-$', at: [2.4, 1.1]}]

  fig4_8:
    caption: >-
      With r1 = 7.5, r2 = 8 and c11 = 0.9, a larger c22 stretches the region of conditional
      coexistence along c12 and flattens it. Note the axes of each panel.
    panels:
      - {<<: *sessile_map, title: '$c_{22} = 0.3$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 0.3}}
      - {<<: *sessile_map, title: '$c_{22} = 1.1$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 1.1}}
      - {<<: *sessile_map, title: '$c_{22} = 2.75$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 2.75}}
      - {<<: *sessile_map, title: '$c_{22} = 3.3$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 3.3}}
      - {<<: *sessile_map, title: '$c_{22} = 16.7$', axes: {c12: [0, 50], c21: [0, 1]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 16.7}}

  fig5_2:
    caption: Each of the three mechanisms, acting in one species, adds the same kind of region.
    panels:
      - {<<: *holling2, title: 'Holling II, $c_1 = 2$', parameters: {c1: 2, c2: 0}, published: [c2]}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 4$', parameters: {g1: 4, g2: 0}, published: [g2], shows: *defended}
      - {<<: *sessile_mobile, title: 'Sessile species 2, $b_2 = 0.9$', parameters: {b2: 0.9}}

  fig5_3:
    caption: >-
      The one-species mechanisms at three strengths: lost time (top), group defence (middle) and
      a sessile competitor (bottom).
    panels:
      - {<<: *holling2, title: 'Holling II, $c_1 = 0.75$', parameters: {c1: 0.75}, published: &top [c12, c21, c1]}
      - {<<: *holling2, title: 'Holling II, $c_1 = 1$', parameters: {c1: 1}, published: *top}
      - {<<: *holling2, title: 'Holling II, $c_1 = 2.75$', parameters: {c1: 2.75}, published: *top}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 0.75$', parameters: {g1: 0.75}, published: &middle [c12, c21, g1]}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 1$', parameters: {g1: 1}, published: *middle}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 2.75$', parameters: {g1: 2.75}, published: *middle, shows: *defended}
      - {<<: *sessile_mobile, title: 'Sessile, $b_2 = 0.4$', parameters: {b2: 0.4}, published: &bottom [c12, c21, b2]}
      - {<<: *sessile_mobile, title: 'Sessile, $b_2 = 0.75$', parameters: {b2: 0.75}, published: *bottom}
      - {<<: *sessile_mobile, title: 'Sessile, $b_2 = 0.9$', parameters: {b2: 0.9}, published: *bottom}

  fig5_4:
    caption: With a mechanism in both species, every model has a peaked region with three attractors.
    panels:
      - {<<: *holling2_both, title: 'Holling II, $c_i = 3$', parameters: {c1: 3, c2: 3}, published: []}
      - {<<: *holling4_both, title: 'Holling IV, $g_i = 4$', axes: {c12: [0.5, 1.5], c21: [0.5, 1.5]}, parameters: {g1: 4, g2: 4}, published: []}
      - {<<: *sessile_map, title: 'Sessile, $r_i = 6$', axes: {c12: [0, 3], c21: [0, 3]}, parameters: {r1: 6, r2: 6, c11: 1, c22: 1}, published: []}

  fig5_5:
    caption: >-
      Symmetric competition. Both responses turn a priority effect into conditional coexistence
      once they are strong enough; only group defence gives several coexistence states.
    columns: 2
    panels:
      - {<<: *symmetric2, title: Holling II, axes: {c12: [0, 3], c1: [0, 8]}, labels: [{text: $c_+^*$, at: [2.3, 3.8]}]}
      - {<<: *symmetric4, title: Holling IV, axes: {c12: [0, 3], g1: [0, 8]}, labels: [{text: '$g_+^{**}$', at: [1.6, 4.3]}]}
