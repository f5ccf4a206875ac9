title: Group defence, beyond the thesis
description: >-
  The stability of the cluster sizes, the population dynamics and the separation of time scales,
  which Suomenrinne-Nordvik (2017) leaves open. All values are chosen.
ours: true

templates:
  clusters:
    - &constant {a: 2, b: 1, c: 1.5, beta: (c), h: 1, K: 32}
    - &loyal {a: (f), c: (j), beta: (c), K: 32}
  panels:
    - &portrait
      kind: predation_portrait
      clusters: *constant
      words: {To species 1 alone: To prey alone}

figures:
  responses:
    title: The cluster response beside the textbook ones
    caption: The response derived from cluster dynamics beside the textbook ones.
    size: [5.4, 3.3]
    panels:
      - kind: defence
        quantity: response
        range: [0, 8]
        curves:
          - {label: Group defence, clusters: {<<: *constant, K: inf}, shows: dome_to_zero}
          - {label: Holling I, response: holling1, parameters: {a: 0.6, ceiling: 0.45}, shows: saturating}
          - {label: Holling II, response: holling2, parameters: {a: 0.6, h: 2.5}, shows: saturating}
          - {label: Monod–Haldane, response: monod_haldane, parameters: {a: 0.6, h: 1, g: 0.5}, shows: dome_to_zero}
          - {label: Geritz–Gyllenberg, response: geritz_gyllenberg, parameters: {beta: 0.6, ratio: 1.6}, shows: saturating}
          - {label: Holling III, response: holling3, parameters: {a: 0.2, h: 2.2}, shows: sigmoid}

  spectrum:
    title: The stability of the cluster sizes
    caption: >-
      Eigenvalues of the cluster dynamics at N = 2. Apart from 0, all lie to the left of the least
      break-up rate, however large K is. So the gap does not close as K grows.
    columns: 2
    size: [6.7, 3.1]
    panels:
      - kind: defence
        quantity: spectrum
        title: Rates (f) and (j)
        markers: true
        curves:
          - {label: $K = 8$, N: 2, clusters: {<<: *loyal, K: 8}}
          - {label: $K = 24$, N: 2, clusters: {<<: *loyal, K: 24}}
          - {label: $K = 64$, N: 2, clusters: {<<: *loyal, K: 64}}
      - kind: defence
        quantity: gap
        title: The gap and its bound
        range: [2, 64]
        ylim: [0, 11]
        legend: upper right
        curves:
          - {label: Constant rates, N: 2, clusters: *constant}
          - {label: Rates (f) and (j), N: 2, clusters: *loyal}
          - {label: 'Bound for constant rates', quantity: gap_bound, clusters: *constant}
          - {label: 'Bound for (f) and (j)', quantity: gap_bound, clusters: *loyal}

  predation_outcomes:
    title: Outcomes for predator and prey
    caption: >-
      Gause's model with logistic prey and the derived response. Enrichment first destabilises
      coexistence, as with Holling II in (b). Under group defence it then makes the prey safe, and
      the predator cannot invade. In between, the cycle lasts until it meets the saddle. Letters mark the portraits of the next figure.
    columns: 2
    panels:
      - &map
        kind: predation_map
        title: Group defence, capture rate (c)
        clusters: *constant
        axes: {capacity: [0, 5], death: [0.1, 0.22]}
        xlabel: Carrying capacity
        ylabel: Predator death rate
        shows: [coexistence, species_1_wins, coexistence_or_1_wins, no_stable_equilibrium]
        words: &words {Species 1 wins: Prey alone, "Coexistence, or species 1 wins": "Coexistence, or prey alone", "A cycle, or species 1 alone": "A cycle of both, or prey alone"}
        labels: [{text: a, at: [1.2, 0.15]}, {text: b, at: [3, 0.12]}, {text: c, at: [3, 0.213], to: [2.2, 0.2062]}, {text: d, at: [4.5, 0.19]}]
      - kind: predation_map
        title: Holling II
        response: holling2
        parameters: {a: 0.6, h: 3.5}
        axes: {capacity: [0, 5], death: [0.1, 0.22]}
        xlabel: Carrying capacity
        ylabel: Predator death rate
        shows: [coexistence, species_1_wins, no_stable_equilibrium]
        words: *words

  predation_portraits:
    title: Portraits of predator and prey
    caption: Prey N and predators P at the four points marked on the map.
    columns: 2
    panels:
      - {<<: *portrait, title: Stable coexistence, capacity: 1.2, death: 0.15, shows: [coexistence], cycles: 0, window: [1.5, 3]}
      - {<<: *portrait, title: A limit cycle, capacity: 3, death: 0.12, shows: [no_stable_equilibrium], cycles: 1}
      - {<<: *portrait, title: 'Coexistence, or prey alone', capacity: 2.2, death: 0.2062, shows: [coexistence_or_1_wins], interior: 2, window: [2.9, 4.5]}
      - {<<: *portrait, title: Prey alone, capacity: 4.5, death: 0.19, shows: [species_1_wins], interior: 2, window: [5.4, 9]}

  time_scales:
    title: The full system against the reduced one
    caption: >-
      The full system (2.2), with prey conserved, as its time scales separate. If all predators die
      at one rate, it tends to Gause's model (1.2) in proportion to ε. As printed it spares those
      that are fighting, and tends to a different limit.
    columns: 2
    size: [6.7, 3.1]
    panels:
      - &scales
        kind: time_scales
        quantity: prey
        clusters: {<<: *constant, K: 16}
        capacity: 2
        death: 0.15
        start: [1, 2]
        duration: 80
        epsilon: [0.3, 0.1, 0.01]
        title: All predators die at one rate
        legend: upper left
        ylim: [0, 2.9]
      - {<<: *scales, quantity: distance, title: Distance from the reduced model, epsilon: [0.1, 0.03, 0.01, 0.003, 0.001, 0.0003], xscale: log, yscale: log, ylim: [0.00001, 3], legend: lower right}
