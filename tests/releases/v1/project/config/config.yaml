# Every key of release 1, some in the spellings of YAML 1.1 that it took.
models:
  classical: {parameters: {r2: r1}, axes: {c12: [0, 2], c21: [0, 3]}}

sweeps:
  grid:
    model: holling2
    parameters:
      c12: {start: 0.013, stop: 2, num: 12}
      c21: {start: 0.1, stop: 3, num: 10, scale: log}
      c1: [0, 1, 3]
      c2: c1
      r2: 2e0
    shard_cells: 2_00
    slices: [{c1: 3}]
    equilibria: no
  sites:
    model: shelter
    points: {c12: [1.1, 1.5], c21: [0.9, 0.8]}
    equilibria: yes
  apart:
    model: classical
    in_all: off
    parameters: {c12: {start: 0.5, stop: 1.5, num: 2e0, scale: linear}}

basins:
  three:
    model: holling2
    parameters: {c12: 1.1, c21: c12, c1: 3, c2: 3}
    starts: {u1: {start: 0.01, stop: 1.2, num: 9}, u2: [0.02, 0.3, 0.9]}

fits:
  counts:
    file: config/data/synthetic_counts.xlsx
    title: Synthetic counts
    sheet: counts
    decimal: ","
    date_format: "%d/%m/%Y"
    columns: {time: When, series: [Jar], species: Who, abundance: Seen}
    where: {Room: [1, 2]}
    species: [Bbb, Aaa]
    models: [classical]
    noise: [lognormal, poisson]
    fixed: {r1: 0.7}
    bounds: {c12: [0, 10], c21: [0, Null]}
    initial: {both: {Aaa: 10}}
    offset: 0.5
    starts: 3
    draws: 20
    seed: 4

feeding:
  trials:
    file: config/data/synthetic_trials.xlsx
    title: Synthetic trials
    sheet: trials
    decimal: "."
    columns: {offered: Given, eaten: Gone, group: Hunter}
    where: {Hunter: large}
    responses: [rogers, holling3]
    duration: 2
    depletion: on

studies:
  recovery:
    model: holling2
    rival: classical
    parameters: {r1: 0.8, r2: 0.7, K1: 500, K2: 200, c12: 1.5, c21: 0.8, c1: 3, c2: 1}
    spread: 0.05
    times: {start: 0, stop: 24, num: 13}
    alone: 0.01
    mixtures: [[0.01, 0.01], [0.02, 0.8], [0.8, 0.02]]
    replicates: 3
    report: [c1]
    scan: {starts: [0.1, 1], replicates: 2}
    seed: 1

defence:
  rates:
    N: [0.1, 1, 10]
    clusters:
      a: [(d), q * k]
      b: 1
      c: (h)
      beta: 1 / k
      a0: 3
      h: [1, 0.5]
      K: [8, 16]
      closure: formula
      parameters: {q: 2}

custom: {loud: no}
