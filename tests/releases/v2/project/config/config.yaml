sweeps:
  plants: {model: plants, parameters: &plane {c12: [0.3, 0.7, 1.9], c21: [0.4, 1.7]}, cycles: true}
  host: {model: host, parameters: *plane, equilibria: true}
  harvest: {model: harvest, parameters: *plane}

fits:
  counts:
    file: config/data/synthetic_counts.csv
    models: [classical]
    noise: [lognormal]
    variance: each
    missing: [-999]
    scale: linear
    draws: 10
    time_limit: 5

generations:
  annuals:
    file: config/data/synthetic_annuals.csv
    rates: config/data/synthetic_annuals_rates.csv
    where: {water: wet}
    forms: [beverton_holt]
    noise: negative_binomial
    draws: 10
