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
    - &sessile_mobile {<<: *square, model: sessile_mobile, shows: *one_sided, xlabel: '$\hat c_{12}$'}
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
  portraits:
    - &portrait {kind: portrait, window: [1.25, 1.25]}
    - &p1 {<<: *portrait, model: classical}
    - &p2 {<<: *portrait, model: holling2, window: [1.25, 1.6]}
    - &p4 {<<: *portrait, model: holling4}
    - &mobile {kind: portrait, model: sessile_mobile, window: [1.25, 2]}
    - &auxiliary {kind: portrait, model: sessile, in_roots: true, published: [r1, r2, c12, c21, c11, c22]}
  nullclines:
    - &straight {model: classical, label: Classical, parameters: {c12: 1}, shows: decreasing}
    - &bent {kind: nullclines, window: [1.05, 1.6]}

figures:
  fig1_1:
    title: Figure 1.1. The four classical outcomes
    caption: The four cases of the classical model, and where each lies in the plane of competitive strengths.
    layout: [abcd, .ee., .ee.]
    size: [6.7, 5]
    panels:
      - {<<: *p1, title: Coexistence, parameters: {c12: 0.6, c21: 0.6}, shows: [coexistence], window: [1.8, 1.8]}
      - {<<: *p1, title: Species 1 wins, parameters: {c12: 0.6, c21: 1.5}, shows: [species_1_wins], window: [1.8, 1.8]}
      - {<<: *p1, title: Species 2 wins, parameters: {c12: 1.5, c21: 0.6}, shows: [species_2_wins], window: [1.8, 1.8]}
      - {<<: *p1, title: Priority effect, parameters: {c12: 1.5, c21: 1.5}, shows: [priority_effect], window: [1.8, 1.8]}
      - <<: *square
        model: classical
        shows: *classical
        labels: [{text: (a), at: [0.6, 0.6]}, {text: (b), at: [0.6, 1.5]}, {text: (c), at: [1.5, 0.6]}, {text: (d), at: [1.5, 1.5]}]

  fig2_1:
    title: Figure 2.1. Portraits with a Holling II response
    caption: A Holling II response in species 1 bends its nullcline into a parabola. Cases (a) to (d) are classical; (e) is new.
    panels:
      - {<<: *p2, title: Coexistence, parameters: {c12: 0.9, c21: 0.6, c1: 3}, shows: [coexistence]}
      - {<<: *p2, title: Species 1 wins, parameters: {c12: 0.9, c21: 1.5, c1: 3}, shows: [species_1_wins]}
      - {<<: *p2, title: Priority effect, parameters: {c12: 1.8, c21: 1.5, c1: 3}, shows: [priority_effect]}
      - {<<: *p2, title: Species 2 wins, parameters: {c12: 2.2, c21: 0.6, c1: 3}, shows: [species_2_wins]}
      - {<<: *p2, title: 'Coexistence, or 2 wins', parameters: {c12: 1.5, c21: 0.8, c1: 3}, shows: [coexistence_or_2_wins]}

  fig2_2:
    title: Figure 2.2. Orbits exactly on the fold
    caption: >-
      Exactly on the fold ψ the nullclines touch. Orbits cannot leave the hatched regions: those in
      I end at the point of contact, those in III at species 2 alone.
    panels:
      - <<: *p2
        window: [1.15, 1.15]
        parameters: {c12: 2, c21: 0.5, c1: 4}
        shows: [degenerate]
        interior: 1
        trapping: true
        labels: [{text: I, at: [1.03, 0.3], halo: true}, {text: III, at: [0.085, 0.81], halo: true}, {text: II, at: [0.45, 0.35], halo: true}]

  fig2_3:
    title: Figure 2.3. Outcomes with a Holling II response in one species
    caption: >-
      Outcomes when only species 1 has a Holling II response. Between the fold ψ and $c21$ = 1,
      species 1 persists if it starts large enough, where the classical model excludes it.
    panels:
      - <<: *holling2
        axes: {c12: [0, 3], c21: [0, 2]}
        parameters: {c1: 1.5, c2: 0}
        published: [c2]
        labels: [{text: '$c_{21} = \psi(c_{12})$', at: [1.9, 0.55], to: [1.35, 0.703]}]

  fig2_4:
    title: Figure 2.4. Three attractors in symmetric competition
    caption: Symmetric Holling II competition with three attractors. Two saddles bound the basin of coexistence.
    panels: [{<<: *p2, window: [1.3, 1.3], parameters: {c12: 1.3, c21: 1.3, c1: 3, c2: 3}, shows: [coexistence_or_either_wins], interior: 3}]

  fig2_5:
    title: Figure 2.5. How the response bends a nullcline
    caption: Species 1 grows below its nullcline. The Holling II response lifts that curve, and for $c1$ > 1 gives it a maximum.
    panels:
      - {<<: *bent, title: $c_1 = 0$, curves: [*straight]}
      - {<<: *bent, title: $c_1 = 0.8$, curves: [*straight, {model: holling2, label: Holling II, parameters: {c12: 1, c1: 0.8}, shows: decreasing}]}
      - {<<: *bent, title: $c_1 = 3$, curves: [*straight, {model: holling2, label: Holling II, parameters: {c12: 1, c1: 3}, shows: humped}]}

  fig2_6:
    title: Figure 2.6. Longer contests widen conditional coexistence
    caption: The region of conditional coexistence above the fold ψ grows with the time $c1$ that contests take.
    panels:
      - {<<: *holling2, title: $c_1 = 0.3$, parameters: {c1: 0.3, c2: 0}, published: &fig2_6 [c12, c21, c1, c2], labels: [{text: $\psi$, at: [1.3, 0.7], to: [1.05, 0.9]}]}
      - {<<: *holling2, title: $c_1 = 1$, parameters: {c1: 1, c2: 0}, published: *fig2_6, labels: [{text: $\psi$, at: [1.36, 0.62]}]}
      - {<<: *holling2, title: $c_1 = 1.8$, parameters: {c1: 1.8, c2: 0}, published: *fig2_6, labels: [{text: $\psi$, at: [1.5, 0.55]}]}

  fig2_7:
    title: Figure 2.7. Symmetric Holling II competition
    caption: Symmetric Holling II competition, $c12$ = $c21$ = ĉ and $c1$ = $c2$ = c. Above the pitchfork c₊*, strong competitors can coexist.
    layout: [aabbcc, .dddd.]
    size: [6.7, 4.9]
    panels:
      - {<<: *p2, window: [1.5, 1.5], title: '$\hat c = 0.8,\ c = 2$', parameters: {c12: 0.8, c21: 0.8, c1: 2, c2: 2}, shows: [coexistence]}
      - {<<: *p2, window: [1.5, 1.5], title: '$\hat c = 1.4,\ c = 4$', parameters: {c12: 1.4, c21: 1.4, c1: 4, c2: 4}, shows: [coexistence_or_either_wins]}
      - {<<: *p2, window: [1.5, 1.5], title: '$\hat c = 2,\ c = 1.5$', parameters: {c12: 2, c21: 2, c1: 1.5, c2: 1.5}, shows: [priority_effect]}
      - <<: *symmetric2
        axes: {c12: [0, 3], c1: [0, 6]}
        labels: [{text: (a), at: [0.8, 2]}, {text: (b), at: [1.4, 4], halo: true}, {text: (c), at: [2, 1.5]}, {text: $c_+^*$, at: [2.5, 4.4]}]

  fig2_8:
    title: Figure 2.8. Holling II responses in both species
    caption: >-
      Holling II responses in both species, with $c1$ = 1.9. As $c2$ grows, species 2 gains its own
      region of conditional coexistence, and the two overlap in a region with three attractors.
    panels:
      - {<<: *holling2_both, title: $c_2 = 0$, parameters: {c1: 1.9, c2: 0}, shows: *one_sided}
      - {<<: *holling2_both, title: $c_2 = 1.15$, parameters: {c1: 1.9, c2: 1.15}}
      - {<<: *holling2_both, title: $c_2 = 1.65$, parameters: {c1: 1.9, c2: 1.65}}
      - {<<: *holling2_both, title: $c_2 = 1.9$, parameters: {c1: 1.9, c2: 1.9}}
      - {<<: *holling2_both, title: $c_2 = 6$, parameters: {c1: 1.9, c2: 6}, shows: &pushed [coexistence_or_1_wins, coexistence_or_2_wins, coexistence_or_either_wins]}
      - {<<: *holling2_both, title: $c_2 = 10^5$, parameters: {c1: 1.9, c2: 1e5}, shows: *pushed}

  fig3_1:
    title: Figure 3.1. Portraits with group defence
    caption: Group defence in species 1 makes its nullcline a cubic. Cases (a) to (d) are classical; (e) and (f) are new.
    panels:
      - {<<: *p4, title: Coexistence, window: [1.25, 1.6], parameters: {c12: 0.7, c21: 0.6, g1: 4}, shows: [coexistence]}
      - {<<: *p4, title: Species 1 wins, window: [1.25, 1.6], parameters: {c12: 0.7, c21: 1.5, g1: 4}, shows: [species_1_wins]}
      - {<<: *p4, title: Priority effect, window: [1.25, 1.6], parameters: {c12: 1.6, c21: 1.5, g1: 4}, shows: [priority_effect]}
      - {<<: *p4, title: Species 2 wins, parameters: {c12: 1.8, c21: 0.5, g1: 4}, shows: [species_2_wins]}
      - {<<: *p4, title: Two coexistence states, parameters: {c12: 0.95, c21: 0.15, g1: 3.7}, shows: [two_coexistence_states]}
      - {<<: *p4, title: 'Coexistence, or 2 wins', parameters: {c12: 1.5, c21: 0.6, g1: 6}, shows: [coexistence_or_2_wins]}

  fig3_2:
    title: Figure 3.2. Outcomes of symmetric group defence
    caption: >-
      Symmetric Holling IV competition, $c12$ = $c21$ = ĉ and $g1$ = $g2$ = g. Two or three coexistence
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

  fig3_3:
    title: Figure 3.3. Portraits of symmetric group defence
    caption: >-
      Symmetric group defence. Panels (f) and (g) have the outcomes of (d) and (e) with two more
      unstable equilibria, which needs ĉ > 8; their crowded corner is enlarged in (h) and (i).
    panels:
      - {<<: *p4, title: '$\hat c = 0.7,\ g = 3$', parameters: {c12: 0.7, c21: 0.7, g1: 3, g2: 3}, shows: [coexistence], window: [1.5, 1.5]}
      - {<<: *p4, title: '$\hat c = 0.95,\ g = 1$', parameters: {c12: 0.95, c21: 0.95, g1: 1, g2: 1}, shows: [two_coexistence_states]}
      - {<<: *p4, title: '$\hat c = 0.95,\ g = 2.5$', parameters: {c12: 0.95, c21: 0.95, g1: 2.5, g2: 2.5}, shows: [three_coexistence_states]}
      - {<<: *p4, title: '$\hat c = 1.5,\ g = 2$', parameters: {c12: 1.5, c21: 1.5, g1: 2, g2: 2}, shows: [priority_effect], interior: 1}
      - {<<: *p4, title: '$\hat c = 1.1,\ g = 5$', parameters: {c12: 1.1, c21: 1.1, g1: 5, g2: 5}, shows: [coexistence_or_either_wins], interior: 3}
      - &source {<<: *p4, title: '$\hat c = 12,\ g = 50$', parameters: {c12: 12, c21: 12, g1: 50, g2: 50}, shows: [priority_effect], interior: 3}
      - &five {<<: *p4, title: '$\hat c = 20,\ g = 122$', parameters: {c12: 20, c21: 20, g1: 122, g2: 122}, shows: [coexistence_or_either_wins], interior: 5}
      - {<<: *source, title: Part of (f), window: [0.7, 0.7]}
      - {<<: *five, title: Part of (g), window: [0.2, 0.2]}

  fig3_4:
    title: Figure 3.4. How group defence bends a nullcline
    caption: Group defence lifts the nullcline of species 1. It stays decreasing up to $g1$ = 3 and has a hump beyond.
    panels:
      - {<<: *bent, title: $g_1 = 0$, curves: [*straight]}
      - {<<: *bent, title: $g_1 = 2.5$, curves: [*straight, {model: holling4, label: Holling IV, parameters: {c12: 1, g1: 2.5}, shows: decreasing}]}
      - {<<: *bent, title: $g_1 = 7$, curves: [*straight, {model: holling4, label: Holling IV, parameters: {c12: 1, g1: 7}, shows: humped}]}

  fig3_5:
    title: Figure 3.5. Outcomes with group defence in one species
    caption: >-
      Group defence in species 1 alone. Besides conditional coexistence, it opens a sliver just
      left of $c12$ = 1 with two coexistence states. The second row enlarges the frames.
    panels:
      - {<<: *holling4_one, title: $g_1 = 1.95$, parameters: {g1: 1.95, g2: 0}, frame: &strip [[0.85, 1.05], [0, 1.05]]}
      - {<<: *holling4_one, title: $g_1 = 2.45$, parameters: {g1: 2.45, g2: 0}, frame: *strip}
      - {<<: *holling4_one, title: $g_1 = 9$, parameters: {g1: 9, g2: 0}, frame: *strip}
      - &enlarged {<<: *holling4_zoom, title: Frame in (a), axes: {c12: [0.85, 1.05], c21: [0, 1.05]}, parameters: {g1: 1.95, g2: 0}, shows: [two_coexistence_states]}
      - {<<: *enlarged, title: Frame in (b), parameters: {g1: 2.45, g2: 0}}
      - {<<: *enlarged, title: Frame in (c), parameters: {g1: 9, g2: 0}}

  fig3_6:
    title: Figure 3.6. Outcomes with group defence in both species
    caption: >-
      Group defence in both species. Each panel on the right enlarges the frame beside it, where
      the regions with several coexistence states lie.
    layout: [ae, bf, cg, dh]
    size: [4.8, 8.4]
    panels:
      - {<<: *holling4_both, title: '$g_1 = 1.9,\ g_2 = 1.5$', parameters: {g1: 1.9, g2: 1.5}, shows: *defended, frame: [[0.8, 1.2], [0.8, 1.2]]}
      - {<<: *holling4_both, title: '$g_1 = 3.8,\ g_2 = 4.4$', parameters: {g1: 3.8, g2: 4.4}, frame: [[0.8, 1.2], [0.8, 1.2]]}
      - {<<: *holling4_both, title: '$g_1 = 5.8,\ g_2 = 6.4$', parameters: {g1: 5.8, g2: 6.4}, frame: [[0.9, 1.1], [0.9, 1.1]]}
      - {<<: *holling4_both, title: '$g_1 = 15,\ g_2 = 10$', parameters: {g1: 15, g2: 10}, frame: [[0.9, 1.1], [0.9, 1.1]]}
      - {<<: *holling4_zoom, title: Frame in (a), parameters: {g1: 1.9, g2: 1.5}, axes: {c12: [0.8, 1.2], c21: [0.8, 1.2]}, shows: [two_coexistence_states]}
      - {<<: *holling4_zoom, title: Frame in (b), parameters: {g1: 3.8, g2: 4.4}, axes: {c12: [0.8, 1.2], c21: [0.8, 1.2]}, shows: &thin [two_coexistence_states, two_coexistence_states_or_1_wins, two_coexistence_states_or_2_wins]}
      - {<<: *holling4_zoom, title: Frame in (c), parameters: {g1: 5.8, g2: 6.4}, axes: {c12: [0.9, 1.1], c21: [0.9, 1.1]}, shows: *thin}
      - {<<: *holling4_zoom, title: Frame in (d), parameters: {g1: 15, g2: 10}, axes: {c12: [0.9, 1.1], c21: [0.9, 1.1]}, shows: *thin}

  fig3_7:
    title: Figure 3.7. Two coexistence states beside exclusion
    caption: Three attractors of another kind, which symmetric competition cannot give. They are two coexistence states and species 2 alone.
    panels: [{<<: *p4, window: [1.15, 1.15], parameters: {c12: 1.143, c21: 0.933, g1: 5.724, g2: 2.936}, shows: [two_coexistence_states_or_2_wins], interior: 4}]

  fig4_1:
    title: Figure 4.1. Outcomes for a mobile and a sessile species
    caption: >-
      A mobile species 1 against a sessile species 2. Species 1 invades for $ĉ12$ < $b2^2$, and
      persists conditionally above the fold ψ. Theorem 4.3 puts the first border at 1 instead.
    panels:
      - <<: *sessile_mobile
        parameters: {b2: 0.9}
        labels:
          - {text: '$c_{21} = \psi(\hat c_{12})$', at: [1.5, 0.6], to: [1.2, 0.785]}
          - {text: '$\hat c_{12} = b_2^2$', at: [1.02, 1.7]}

  fig4_2:
    title: Figure 4.2. Portraits of a mobile and a sessile species
    caption: A mobile species 1 against a sessile species 2, with $b2$ = 0.8. The sessile nullcline is a parabola that touches the axis.
    panels:
      - {<<: *mobile, title: Species 1 wins, parameters: {c12: 0.52, c21: 1.4, b2: 0.8}, shows: [species_1_wins]}
      - {<<: *mobile, title: Priority effect, parameters: {c12: 1.2, c21: 1.4, b2: 0.8}, shows: [priority_effect]}
      - {<<: *mobile, title: Coexistence, parameters: {c12: 0.52, c21: 0.5, b2: 0.8}, shows: [coexistence]}
      - {<<: *mobile, title: Species 2 wins, parameters: {c12: 1.2, c21: 0.5, b2: 0.8}, shows: [species_2_wins]}
      - {<<: *mobile, title: 'Coexistence, or 2 wins', parameters: {c12: 0.8, c21: 0.75, b2: 0.8}, shows: [coexistence_or_2_wins]}

  fig4_3:
    title: Figure 4.3. Portraits of two sessile species
    caption: >-
      The auxiliary system, in z = √u, with no, one and three interior equilibria. An orbit that
      reaches an axis goes on along it, since that species has died out.
    panels:
      - {<<: *auxiliary, title: No interior equilibrium, parameters: {r1: 0.8, r2: 0.6, c12: 1.2, c21: 0.95, c11: 0.47, c22: 0.74}, shows: [priority_effect], interior: 0}
      - {<<: *auxiliary, title: One, parameters: {r1: 1, r2: 1, c12: 1.51, c21: 0.52, c11: 0.66, c22: 1.24}, shows: [priority_effect], interior: 1}
      - {<<: *auxiliary, title: Three, parameters: {r1: 1, r2: 1, c12: 0.28, c21: 0.13, c11: 0.47, c22: 0.74}, shows: [coexistence_or_either_wins], interior: 3, window: [9, 6.25]}

  fig4_4:
    title: Figure 4.4. Sessile coexistence and self-limitation
    caption: Two sessile species can coexist only in the sector between the lines (4.28).
    panels:
      - <<: *sessile_map
        axes: {c11: [0, 2], c22: [0, 5]}
        parameters: {c12: 0.5, c21: 0.07, r1: 1, r2: 1}
        published: [c12, c21, r1, r2]
        labels: [{text: '$c_{22}^+$', at: [0.6, 3.4]}, {text: '$c_{22}^-$', at: [1.4, 2.1]}]

  fig4_5:
    title: Figure 4.5. Sessile coexistence and competition
    caption: >-
      The same in the competition coefficients. The curves (4.31) meet in a cusp; beyond the
      hyperbola $c12$ $c21$ = $r1$ $r2$, outside this window, no interior equilibrium is left. The region
      differs from the published one, which ends at the dotted line: three interior equilibria
      remain beyond it, up to the cusp.
    panels:
      - <<: *sessile_map
        axes: {c12: [0, 3.5], c21: [0, 3.5]}
        parameters: {c11: 1, c22: 1, r1: 8, r2: 8}
        labels: [{text: '$c_{21}^+$', at: [1.1, 2.35]}, {text: '$c_{21}^-$', at: [2.4, 1.1]}]
        lines: [{from: [2, 0], to: [2, 3.5], label: 'Published bound $\bar c_{12} = 2$'}]

  fig4_6:
    title: Figure 4.6. Sessile species in the original variables
    caption: >-
      Two sessile species in the original variables. The caption in the thesis gives $a12$ = 0.84,
      $a21$ = 1.10, $a11$ = 0.99, $a22$ = 0.75, $r_i$ = 1, $K1$ = 0.95 and $K2$ = 0.90. System (4.4) has no $K_i$,
      so every coefficient here rests on a reading of ours. Panel (a) reads $b_i$ = $d_i$ = 1/$K_i$, which
      gives the case that the text describes: no interior equilibrium, and orbits trapped in I and
      III. Panel (b) reads $b_i$ = $K_i$ with $d_i$ = 1, and has a saddle near the origin, enlarged in (c).
      Panel (d) weakens the competition of (b) fivefold.
    columns: 2
    panels:
      - {kind: portrait, model: sessile, title: '$b_i = d_i = 1/K_i$', shows: [priority_effect], interior: 0, names: [x1, x2], trapping: true,
         parameters: {r1: 1/2, r2: 1/2, c11: 0.99/0.95/2, c22: 0.75/0.90/2, c12: 0.84/0.95/2, c21: 1.10/0.90/2},
         labels: [{text: I, at: [0.17, 0.62], to: [0.03, 0.42], halo: true}, {text: II, at: [0.55, 0.95], halo: true}, {text: III, at: [0.5, 0.22], to: [0.27, 0.04], halo: true}]}
      - &saddle {kind: portrait, model: sessile, title: '$b_i = K_i,\ d_i = 1$', shows: [priority_effect], interior: 1, names: [x1, x2],
         parameters: {r1: 1/2, r2: 1/2, c11: 0.99*0.95/2, c22: 0.75*0.90/2, c12: 0.84/2, c21: 1.10/2}}
      - {<<: *saddle, title: The corner of (b), window: [0.02, 0.02], labels: [{text: Saddle, at: [0.009, 0.002], to: [0.0024, 0.0026], halo: true}]}
      - {kind: portrait, model: sessile, title: '$b_i = K_i,\ d_i = 0.2$', shows: [coexistence_or_either_wins], names: [x1, x2],
         parameters: {r1: 1/2, r2: 1/2, c11: 0.99*0.95/2, c22: 0.75*0.90/2, c12: 0.2*0.84/2, c21: 0.2*1.10/2}}

  fig4_7:
    title: Figure 4.7. The nullcline of a sessile species
    caption: >-
      The nullcline of a sessile species against the classical line. It may end before or beyond
      the line (rows), and peak below or above it (columns).
    columns: 2
    panels:
      - {kind: nullclines, window: [1.5, 1.4], crossings: 0, curves: [*straight, {model: sessile, label: Sessile, parameters: {c11: 1.2, c12: 0.3}, shows: humped}]}
      - {kind: nullclines, window: [1.5, 1.4], crossings: 2, curves: [*straight, {model: sessile, label: Sessile, parameters: {c11: 1.2, c12: 0.19}, shows: humped}]}
      - {kind: nullclines, window: [1.5, 1.4], crossings: 1, curves: [*straight, {model: sessile, label: Sessile, parameters: {c11: 0.85, c12: 0.45}, shows: humped}]}
      - {kind: nullclines, window: [1.5, 1.4], crossings: 1, curves: [*straight, {model: sessile, label: Sessile, parameters: {c11: 0.85, c12: 0.26}, shows: humped}]}

  fig4_8:
    title: Figure 4.8. Unequal self-limitation stretches coexistence
    caption: >-
      With $r1$ = 7.5, $r2$ = 8 and $c11$ = 0.9, a larger $c22$ stretches the region of conditional
      coexistence along $c12$ and flattens it. Note the axes of each panel.
    panels:
      - {<<: *sessile_map, title: '$c_{22} = 0.3$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 0.3}}
      - {<<: *sessile_map, title: '$c_{22} = 1.1$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 1.1}}
      - {<<: *sessile_map, title: '$c_{22} = 2.75$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 2.75}}
      - {<<: *sessile_map, title: '$c_{22} = 3.3$', axes: {c12: [0, 10], c21: [0, 10]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 3.3}}
      - {<<: *sessile_map, title: '$c_{22} = 16.7$', axes: {c12: [0, 50], c21: [0, 1]}, parameters: {r1: 7.5, r2: 8, c11: 0.9, c22: 16.7}}

  fig5_1:
    title: Figure 5.1. The three nullclines compared
    caption: The nullcline of species 1 in the three models. Each can have a maximum, which the classical line lacks.
    panels:
      - {<<: *bent, title: Holling II, legend: upper right, window: [1.05, 2.2], curves: [*straight, {model: holling2, label: $c_1 = 3$, parameters: {c12: 1, c1: 3}, shows: humped}, {model: holling2, label: $c_1 = 0.8$, parameters: {c12: 1, c1: 0.8}, shows: decreasing}]}
      - {<<: *bent, title: Holling IV, legend: upper right, window: [1.05, 2.2], curves: [*straight, {model: holling4, label: $g_1 = 7$, parameters: {c12: 1, g1: 7}, shows: humped}, {model: holling4, label: $g_1 = 2.5$, parameters: {c12: 1, g1: 2.5}, shows: decreasing}]}
      - {<<: *bent, title: Sessile, legend: upper right, window: [1.05, 2.2], curves: [*straight, {model: sessile, label: '$c_{12} = 0.22$', parameters: {c12: 0.22}, shows: humped}, {model: sessile, label: '$c_{12} = 0.35$', parameters: {c12: 0.35}, shows: humped}]}

  fig5_2:
    title: Figure 5.2. Three mechanisms in one species
    caption: >-
      Each of the three mechanisms, acting in one species, adds the same kind of region. In (c) the
      vertical border is at $b2^2$, where Theorem 4.3 has 1.
    panels:
      - {<<: *holling2, title: 'Holling II, $c_1 = 2$', parameters: {c1: 2, c2: 0}, published: [c2]}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 4$', parameters: {g1: 4, g2: 0}, published: [g2], shows: *defended}
      - {<<: *sessile_mobile, title: 'Sessile species 2, $b_2 = 0.9$', parameters: {b2: 0.9}}

  fig5_3:
    title: Figure 5.3. The mechanisms at three strengths
    caption: >-
      The one-species mechanisms at three strengths: lost time (first row), group defence (second) and
      a sessile competitor (third row). The last row enlarges the frames in (d) to (f), where a thin
      region has two coexistence states. In (g) to (i) the vertical border is at $b2^2$, where Theorem 4.3 has 1.
    size: [6.7, 9]
    panels:
      - {<<: *holling2, title: 'Holling II, $c_1 = 0.75$', parameters: {c1: 0.75}, published: &top [c12, c21, c1]}
      - {<<: *holling2, title: 'Holling II, $c_1 = 1$', parameters: {c1: 1}, published: *top}
      - {<<: *holling2, title: 'Holling II, $c_1 = 2.75$', parameters: {c1: 2.75}, published: *top}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 0.75$', parameters: {g1: 0.75}, published: &middle [c12, c21, g1], frame: &near [[0.94, 1.04], [0.6, 1.05]]}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 1$', parameters: {g1: 1}, published: *middle, frame: *near}
      - {<<: *holling4, title: 'Holling IV, $g_1 = 2.75$', parameters: {g1: 2.75}, published: *middle, shows: *defended, frame: [[0.85, 1.1], [0, 1.05]]}
      - {<<: *sessile_mobile, title: 'Sessile, $b_2 = 0.4$', parameters: {b2: 0.4}, published: &bottom [c12, c21, b2]}
      - {<<: *sessile_mobile, title: 'Sessile, $b_2 = 0.75$', parameters: {b2: 0.75}, published: *bottom}
      - {<<: *sessile_mobile, title: 'Sessile, $b_2 = 0.9$', parameters: {b2: 0.9}, published: *bottom}
      - &sliver {<<: *holling4, title: Frame in (d), axes: {c12: [0.94, 1.04], c21: [0.6, 1.05]}, parameters: {g1: 0.75}, published: [g1], shows: [two_coexistence_states]}
      - {<<: *sliver, title: Frame in (e), parameters: {g1: 1}}
      - {<<: *sliver, title: Frame in (f), axes: {c12: [0.85, 1.1], c21: [0, 1.05]}, parameters: {g1: 2.75}}

  fig5_4:
    title: Figure 5.4. Three mechanisms in both species
    caption: With a mechanism in both species, every model has a peaked region with three attractors.
    panels:
      - {<<: *holling2_both, title: 'Holling II, $c_i = 3$', parameters: {c1: 3, c2: 3}, published: []}
      - {<<: *holling4_both, title: 'Holling IV, $g_i = 4$', axes: {c12: [0.5, 1.5], c21: [0.5, 1.5]}, parameters: {g1: 4, g2: 4}, published: []}
      - {<<: *sessile_map, title: 'Sessile, $r_i = 6$', axes: {c12: [0, 3], c21: [0, 3]}, parameters: {r1: 6, r2: 6, c11: 1, c22: 1}, published: []}

  fig5_5:
    title: Figure 5.5. Symmetric competition compared
    caption: >-
      Symmetric competition. Both responses turn a priority effect into conditional coexistence
      once they are strong enough; only group defence gives several coexistence states, between the
      curves (3.12) and (3.14).
    panels:
      - {<<: *symmetric2, title: Holling II, axes: {c12: [0, 3], c1: [0, 8]}, labels: [{text: $c_+^*$, at: [2.4, 3.6]}]}
      - {<<: *symmetric4, title: Holling IV, axes: {c12: [0, 3], g1: [0, 8]}, frame: [[0.85, 1.04], [0, 6]], labels: [{text: '$g_+^{**}$', at: [1.8, 4.3]}]}
      - <<: *symmetric4
        title: Frame in (b)
        axes: {c12: [0.85, 1.04], g1: [0, 6]}
        labels:
          - {text: '$g_-^{**}$', at: [0.872, 0.45]}
          - {text: '$g_+^{**}$', at: [0.977, 2.55]}
          - {text: '$g^{***}$', at: [0.92, 3.8]}

tables:
  table3_1:
    title: Table 3.1
    caption: Every regime of symmetric group defence, with its bounds, derived from the equations.
    model: holling4
    axes: {c12: \hat c, g1: g}
    parameters: {c21: c12, g2: g1}
