title: Our paper
description: Every kind of panel, with every key.
format: page
templates:
  square: &square {c12: [0, 2], c21: [0, 2]}
  clusters: &clusters {a: 2, b: 1, c: q, beta: (c), a0: 2, h: 1, K: 8, closure: system, parameters: {q: 1.5}}
figures:
  engine:
    caption: Shown in the gallery.
    layout: [abc, de.]
    size: [7, 5]
    panels:
      - kind: map
        model: holling2
        axes: {c12: [0.1, 2], c21: [0, 2]}
        log: [c12]
        cells: 20
        parameters: {c1: 1.8}
        title: $c_1 = 1.8$
        published: [c1]
        shows: [coexistence_or_2_wins]
        xlabel: Across
        ylabel: Up
        xlim: [0.1, 2]
        ylim: [0, 2]
        xscale: log
        yscale: linear
        labels: [{text: here, at: [0.5, 0.5], to: [1, 1], halo: true}]
        frame: [[0.2, 0.4], [0.2, 0.4]]
        legend: upper left
        words: {Coexistence: Both}
      - {kind: portrait, model: classical, parameters: {c21: c12}, window: [2, 2], interior: 1, cycles: 0,
         in_roots: true, trapping: true, names: [x, y], shows: [coexistence]}
      - {kind: bifurcation, model: holling2, axes: {c12: [0.1, 3]}, log: [c12], cells: 9, state: u2,
         parameters: {c21: 0.8, c1: 3}, shows: [coexistence]}
      - kind: nullclines
        window: [1.2, 2.2]
        crossings: 0
        curves:
          - {model: classical, label: Classical, shows: decreasing}
          - {model: holling2, label: Holling, parameters: {c1: 0.5, c12: 0.49}, shows: decreasing}
      - kind: area
        axes: *square
        range: [0, 5]
        points: 3
        cells: 20
        curves: [{model: holling2, label: Holling, strength: c1, parameters: {c2: c1}, shows: increasing}]
  simple:
    format: slide
    columns: 2
    panels:
      - {kind: fit, model: classical, file: config/data/synthetic_counts.csv, noise: lognormal,
         series: [both], italic: true, shows: [coexistence]}
      - {kind: growth, range: [0, 4], curves: [{label: a, r: 1}, {label: b, r: 1, K: 2, x0: 0.1}]}
      - {kind: growth, range: [0, 4], per_capita: true, curves: [{label: b, r: 1, K: 2}]}
      - kind: diagram
        nodes: [{at: [0, 0], text: A, size: [1, 1], colour: blue, align: left}, {at: [2, 0], radius: 0.5}]
        arrows: [{from: [0.5, 0], to: [1.5, 0], bend: 0.2, both: true, colour: orange}]
  defence:
    panels:
      - kind: defence
        quantity: response
        range: [0, 10]
        curves:
          - {clusters: *clusters, label: f, shows: dome_to_positive}
          - {response: holling2, parameters: {a: 1, h: 1}, quantity: derivative}
      - {kind: defence, quantity: rate, curves: [{rate: (e)}]}
      - {kind: defence, quantity: distribution, markers: true, curves: [{clusters: *clusters, N: 2}]}
      - {kind: surfaces, axes: {alpha: [0, 2], gamma: [0, 2]}, upper: false}
      - {kind: predation_map, clusters: *clusters, r: 1, conversion: 1,
         axes: {capacity: [0, 5], death: [0.1, 0.22]}, shows: [coexistence]}
      - {kind: predation_portrait, response: holling2, parameters: {a: 1, h: 1}, r: 1, conversion: 1,
         capacity: 2, death: 0.5, window: [3, 3], interior: 1, cycles: 0, shows: [coexistence]}
      - {kind: time_scales, quantity: prey, clusters: *clusters, r: 1, conversion: 1, capacity: 1,
         death: 0.15, start: [0.5, 0.5], duration: 5, epsilon: [0.1]}
tables:
  regimes:
    caption: The classical regimes.
    model: classical
    parameters: {r1: 2}
    axes: {c12: a, c21: b}
