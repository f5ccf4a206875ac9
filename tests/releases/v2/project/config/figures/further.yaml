ours: true
in_all: false
figures:
  views:
    panels:
      - {kind: map, model: host, axes: {c12: [0, 2], c21: [0, 2]}, cells: 8, quantity: persistence, shows: [coexistence]}
      - {kind: portrait, model: host, view: invasions, shows: [coexistence]}
      - {kind: portrait, model: harvest, view: year, shows: [coexistence]}
