# The whole configuration for CI's `extensions`: coarser grids, and a catalogue of six responses.

draft:
  patches_and_disease: {cells: 30, points: 3}
  chance: {cells: 6}
  seasons: {cells: 20, points: 3}

catalogues:
  responses:
    title: Functional responses as competitive responses
    models: [classical, blackman, holling2, ivlev, jassby_platt, smith]
    ranges: {c12: [0.1, 10], c21: [0.1, 10], c1: [0.1, 30], c2: [0.1, 30]}

# Two of the findings need these.
models:
  beddington_deangelis:
    parameters: {c1: 4, c2: 3, a1: 0.4, a2: 0.3, K1: 3, K2: 2}
    axes: {c12: [0, 3], c21: [0, 3]}
fits:
  paramecium: {file: config/data/gause1934_paramecium.csv, process: none}
