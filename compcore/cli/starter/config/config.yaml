# Every file in config/models gets its whole analysis without an entry here.

sweeps:
  example:
    model: example
    parameters:
      c12: {start: 0.01, stop: 3, num: 200}
      c21: {start: 0.01, stop: 3, num: 200}
      c1: [0, 1, 3]

# fits:
#   my_counts: {file: config/data/my_counts.csv}
