title: Chance
description: >-
  With whole individuals, every coexistence ends. These figures show how soon, from the master equation.
  One unit of a competitor is its monoculture, and one unit of time is 1 / r. All values are chosen.
ours: true
in_all: false

templates:
  panels:
    - &lasting {kind: losses, sizes: [10, 25, 50, 75, 100, 150, 200], yscale: log, ylim: [1, 1.0e+10], legend: upper left}
    - &square {kind: extinction, axes: {c12: [0.4, 2.4], c21: [0.4, 2.4]}, start: [0.8, 0.8], size: 40, cells: 24}
    - &prey {kind: losses, sizes: [10, 20, 30, 50, 70, 100], lost_first: N, ylim: [0, 1]}
    - &plain {model: defended_prey, label: 'No defence'}
    - &weak {model: defended_prey, label: '$g = 2$', parameters: {g: 2}}
    - &strong {model: defended_prey, label: '$g = 4$', parameters: {g: 4}}
    - &strongest {model: defended_prey, label: '$g = 8$', parameters: {g: 8}}

figures:
  lasting:
    title: How long coexistence lasts
    caption: >-
      How long conditional coexistence lasts, from its stable state. To last 1000 units of time on average,
      it takes about 60 individuals of each monoculture under a strong Holling II or Holling IV
      response, and about 100 for sessile species. Classical coexistence with $c12 = c21 = 0.8$ needs
      about 90. Near the fold where it is born, conditional coexistence needs 170 or many more.
    panels:
      - <<: *lasting
        title: Holling II
        curves:
          - {model: holling2, label: '$c_{ij} = 1.1$, $c_i = 3$', parameters: {c12: 1.1, c21: 1.1, c1: 3, c2: 3}, shows: [6.0e+7, 6.3e+7]}
          - {model: holling2, label: '$c_1 = 3$, $c_2 = 0$', parameters: {c12: 1.5, c21: 0.8, c1: 3}, shows: [2400, 2500]}
          - {model: classical, label: Classical, parameters: {c12: 0.8, c21: 0.8}, shows: [3.3e+5, 3.4e+5]}
      - <<: *lasting
        title: 'Holling IV, $c_{ij} = 1.5$'
        curves:
          - {model: holling4, label: '$g_i = 16$', parameters: {c12: 1.5, c21: 1.5, g1: 16, g2: 16}, shows: [1.0e+9, 1.1e+9]}
          - {model: holling4, label: '$g_i = 6$', parameters: {c12: 1.5, c21: 1.5, g1: 6, g2: 6}, shows: [35, 36]}
      - <<: *lasting
        title: Sessile species
        curves:
          - {model: sessile, label: '$c_{ij} = 0.2$', parameters: {c12: 0.2, c21: 0.2}, shows: [2.4e+5, 2.5e+5]}
          - {model: sessile, label: '$c_{ij} = 0.28$', parameters: {c12: 0.28, c21: 0.28}, shows: [80, 82]}

  first_loss:
    title: Who is lost first, and when
    caption: >-
      Forty individuals to a monoculture, from $u_1 = u_2 = 0.8$. A Holling II response with $c_i = 3$ makes both
      species last longer (top). Who goes first is decided by the stronger competitor, but for a wedge
      along the diagonal, where chance decides (bottom).
    columns: 2
    size: [6.7, 5.4]
    panels:
      - {<<: *square, model: classical, title: Classical, limits: [3, 1.0e+4]}
      - {<<: *square, model: holling2, title: Holling II, parameters: {c1: 3, c2: 3}, limits: [3, 1.0e+4]}
      - {<<: *square, model: classical, title: Classical, lost_first: u1}
      - {<<: *square, model: holling2, title: Holling II, parameters: {c1: 3, c2: 3}, lost_first: u1}

  defence:
    title: Group defence in a small population
    caption: >-
      Does group defence protect a small population of prey? Here the predator's catch falls once the prey are
      above $1 / sqrt(g)$ of their capacity. Without defence, the prey are nearly always lost before the
      predator. A strong defence saves prey that start at their capacity, even if that is only 20 individuals.
      Prey that start rare are below the dome, and must first grow past it: with 10 to 20 individuals to
      the capacity, even the strongest defence leaves them the first to go in three cases of four.
    columns: 2
    panels:
      - <<: *prey
        title: Prey at their capacity
        curves:
          - {<<: *plain, start: [1, 0.2], shows: [0.95, 1]}
          - {<<: *weak, start: [1, 0.2]}
          - {<<: *strong, start: [1, 0.2]}
          - {<<: *strongest, start: [1, 0.2], shows: [0, 0.001]}
      - <<: *prey
        title: Prey at a tenth of it
        curves:
          - {<<: *plain, start: [0.1, 0.4]}
          - {<<: *weak, start: [0.1, 0.4]}
          - {<<: *strong, start: [0.1, 0.4]}
          - {<<: *strongest, start: [0.1, 0.4], shows: [0.25, 0.3]}
