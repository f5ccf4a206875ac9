# The keys are described in README.md in this folder.

models:
  holling3: {parameters: {c1: 50, c2: 50}, axes: {c12: [0, 30], c21: [0, 30]}}
  crowley_martin: {parameters: {c1: 3, c2: 3, d1: 0.5, d2: 0.5}, axes: {c12: [0, 3], c21: [0, 3]}}
  ivlev: {parameters: {c1: 3, c2: 3}}
  gilpin_ayala: {parameters: {theta1: 3, theta2: 3}}
  # Interference in both species, which Marvá (2023) leaves open.
  beddington_deangelis:
    parameters: {c1: 4, c2: 3, a1: 0.4, a2: 0.3, K1: 3, K2: 2}
    axes: {c12: [0, 3], c21: [0, 3]}

# Castillo-Alvino (2020), section 5.3: which functional responses carry over to competition?
catalogues:
  responses:
    title: Functional responses as competitive responses
    models: [
      classical, blackman, holling2, ivlev, jassby_platt, smith,
      holling3, hill, mayzaud_poulet, refuge,
      holling4, andrews, steele, tostowaryk, herd_edge,
      beddington_deangelis, crowley_martin, hassell_varley, arditi_ginzburg, arditi_akcakaya,
      cosner, cooperation,
    ]
    ranges:
      c12: &strength [0.1, 10]
      c21: *strength
      c1: &shape [0.1, 30]
      c2: *shape
      g1: *shape
      g2: *shape
      d1: *shape
      d2: *shape
      q1: &fraction [0.05, 0.95]
      q2: *fraction
      m1: *fraction
      m2: *fraction
      a1: *fraction
      a2: *fraction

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

  # Cell centres of 0 < c12, c21 < 4 and 0 < g1, g2 < 16: 1.024e9 cells. Run `snakemake atlas`.
  atlas:
    model: holling4
    in_all: false
    parameters:
      c12: {start: 0.01, stop: 3.99, num: 200}
      c21: {start: 0.01, stop: 3.99, num: 200}
      g1: {start: 0.05, stop: 15.95, num: 160}
      g2: {start: 0.05, stop: 15.95, num: 160}
    slices:
      - {g1: 2.45, g2: 2.45}
      - {g1: 5.85, g2: 6.45}
      - {g1: 15.05, g2: 10.05}
      - {c12: 0.95, c21: 0.95}
      - {c12: 1.13, c21: 0.97}
      - {c12: 2.01, c21: 1.51}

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

fits:
  paramecium:
    file: config/data/gause1934_paramecium.csv
    title: Gause's Paramecium cultures
    process: none  # as the publications have it
  paramecium_with_chance:
    file: config/data/gause1934_paramecium.csv
    title: Gause's Paramecium cultures, with process noise
    in_all: false

generations:
  synthetic_annuals:
    file: config/data/synthetic_annuals.csv
    rates: config/data/synthetic_annuals_rates.csv
    title: Three annual plants (synthetic data)

studies:
  # Starting densities are shares of K1 and K2, and the noise is log-normal.
  holling2_recovery:
    model: holling2
    rival: classical
    parameters: {r1: 0.8, r2: 0.7, K1: 500, K2: 200, c12: 1.5, c21: 0.8, c1: 3, c2: 1}
    spread: 0.15
    times: {start: 0, stop: 24, num: 25}
    alone: 0.01
    mixtures: [[0.01, 0.01], [0.02, 0.8], [0.8, 0.02]]
    replicates: 200
    report: [c1, c12, c21]
    scan: {starts: [0.01, 0.03, 0.1, 0.3, 1], replicates: 40}
