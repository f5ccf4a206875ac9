in_all: false
claims:
  - place: Invasion
    ours: true
    says: The plants coexist where each can invade.
    model: plants
    sample: {c12: [0.1, 3], c21: [0.1, 3]}
    then: (outcome == coexistence) == (c12 < 1 and c21 < 1)
