# The keys are described in README.md in this folder.

sweeps:
  # The grid of the MATLAB code behind Castillo-Alvino (2020), figure 2.8, last panel.
  holling2_thesis_grid:
    model: holling2
    parameters:
      c12: {start: 0.0001, stop: 8, num: 640}
      c21: {start: 0.0001, stop: 8, num: 640}
      c1: 1.9
      c2: 1e5
    equilibria: true

basins:
  holling2_tristable:
    model: holling2
    parameters: {c12: 1.1, c21: 1.1, c1: 3, c2: 3}
    starts:
      u1: {start: 0.001, stop: 1.2, num: 1024}
      u2: {start: 0.001, stop: 1.2, num: 1024}

defence:
  # The 36 combinations of Suomenrinne-Nordvik (2017), section 3.3.1, under both closures.
  rate_combinations:
    N: {start: 0.01, stop: 1000, num: 201, scale: log}
    clusters:
      a: [(d), (e), (f), (g)]
      c: [(h), (i), (j)]
      beta: [(a), (b), (c)]
      closure: [system, formula]
      a0: 3
      h: 1
      K: 32
