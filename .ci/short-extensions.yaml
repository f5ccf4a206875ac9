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
