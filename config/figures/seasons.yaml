title: Seasons
description: >-
  Castillo-Alvino (2020) ends by asking what a periodic environment does to the competitive
  responses, and Kraenkel (2014) names it as an answer to the paradox of the plankton. All results
  here are numerical, and all values are chosen.
ours: true
in_all: false

templates:
  maps:
    - &square {kind: map, axes: {c12: [0, 2.5], c21: [0, 2.5]}, cells: 50}
    - &sessile {kind: map, axes: {c12: [0, 0.6], c21: [0, 0.6]}, cells: 50, shows: [coexistence_or_either_wins]}
    - &tristable [coexistence, coexistence_or_1_wins, coexistence_or_2_wins, coexistence_or_either_wins]

figures:
  responses:
    title: Competitive responses with seasons
    caption: >-
      The thesis's models in a constant world (left), with seasons that the two species share
      (middle), and with opposite seasons (right). Growth swings by 80 % over a period of 10.
      In (e) and (f), the bands along the thresholds of invasion are mostly thinner than a cell.
    panels:
      - {<<: *square, model: holling2, cells: 400, title: 'Holling II, $c_i = 3$', parameters: {c1: 3, c2: 3}, shows: *tristable}
      - {<<: *square, model: seasonal_holling2, title: Shared seasons, shows: *tristable}
      - {<<: *square, model: seasonal_holling2, title: Opposite seasons, parameters: {delay: 0.5}, shows: *tristable}
      - {<<: *square, model: holling4, cells: 400, title: 'Holling IV, $g_i = 6$', parameters: {g1: 6, g2: 6}, shows: *tristable}
      - {<<: *square, model: seasonal_holling4, title: Shared seasons, shows: *tristable}
      - {<<: *square, model: seasonal_holling4, title: Opposite seasons, parameters: {delay: 0.5}, shows: [coexistence, priority_effect]}
      - {<<: *sessile, model: sessile, cells: 400, title: Sessile}
      - {<<: *sessile, model: seasonal_sessile, title: Shared seasons}
      - {<<: *sessile, model: seasonal_sessile, title: Opposite seasons, parameters: {delay: 0.5}}

  period:
    title: The length of the seasons
    caption: >-
      The share of the square up to $c12 = c21 = 2.5$ in which both species can persist. The unit square,
      where each invades the other, makes 0.16 under any seasons, and the rest is conditional. Short
      seasons average out. Shared ones widen conditional coexistence while they are about as slow as
      growth, and narrow it when they are much slower. Opposite ones only narrow it.
    size: [4.6, 3.1]
    panels:
      - kind: area
        axes: {c12: [0, 2.5], c21: [0, 2.5]}
        range: [1, 46]
        points: 10
        cells: 20
        xlabel: Period
        ylim: [0, 0.5]
        curves:
          - {model: seasonal_holling2, label: 'Holling II, shared', strength: tau, shows: falls}
          - {model: seasonal_holling2, label: 'Holling II, opposite', strength: tau, parameters: {delay: 0.5}, shows: falls}
          - {model: seasonal_holling4, label: 'Holling IV, shared', strength: tau, shows: falls}
          - {model: seasonal_holling4, label: 'Holling IV, opposite', strength: tau, parameters: {delay: 0.5}, shows: falls}
          # Without seasons, the rate r1 changes no outcome.
          - {model: holling2, label: 'Holling II, no seasons', strength: r1, parameters: {c1: 3, c2: 3}, shows: constant}
          - {model: holling4, label: 'Holling IV, no seasons', strength: r1, parameters: {g1: 6, g2: 6}, shows: constant}

  succession:
    title: Seasonal succession
    caption: >-
      Seasonal succession (Hsu and Zhao 2012). Species 2 grows faster and suffers more in the bad
      season. The map is that of the averaged model, however long the period is. The good season is shaded.
    columns: 2
    size: [6.7, 3.1]
    panels:
      - {kind: map, model: seasonal_succession, title: Scenarios, axes: {phi: [0, 1], alpha: [0, 3]}, cells: 60, shows: [coexistence, species_1_wins, species_2_wins]}
      - {kind: portrait, model: seasonal_succession, title: One period, view: year, shows: [coexistence]}

  chemostat:
    title: Two species on one resource, with a growing season
    caption: >-
      Two species on one resource never coexist in a constant world. With a growing season they can,
      most widely when the period is long (Litchman and Klausmeier 2001). The bad season is shaded.
    columns: 2
    size: [6.7, 3.1]
    panels:
      - {kind: map, model: seasonal_chemostat, title: Scenarios, axes: {phi: [0, 1], tau: [5, 200]}, cells: 50, shows: [coexistence, species_1_wins, species_2_wins]}
      - {kind: portrait, model: seasonal_chemostat, title: One period, view: year, shows: [coexistence]}
