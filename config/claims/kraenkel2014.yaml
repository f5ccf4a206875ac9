templates:
  classical: &classical {model: classical, sample: {c12: [0.01, 3], c21: [0.01, 3], r2: [0.1, 10]}}

claims:
  - {<<: *classical, place: Coexistence, says: With both coefficients below 1 the interior point attracts everything., given: c12 < 1 and c21 < 1, then: outcome == coexistence}
  - {<<: *classical, place: First exclusion portrait, says: With both above 1 either species may win., given: c12 > 1 and c21 > 1, then: outcome == priority_effect}
  - {<<: *classical, place: Second exclusion portrait, says: "For a12 < 1 < a21 only (1, 0) is stable.", given: c12 < 1 < c21, then: outcome == species_1_wins}
  - <<: *classical
    place: Last exclusion portrait
    says: For a21 < 1 < a12 only (1, 0) is stable.
    given: c21 < 1 < c12
    then: outcome == species_1_wins
    corrected: {says: "Only (0, 1) is stable.", then: outcome == species_2_wins}
