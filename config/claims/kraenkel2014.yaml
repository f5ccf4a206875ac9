templates:
  classical: &classical {model: classical, sample: {c12: [0.01, 3], c21: [0.01, 3], r2: [0.1, 10]}}

claims:
  - <<: *classical
    place: Stability, first case
    says: With both coefficients below 1, the printed interior point is stable.
    given: c12 < 1 and c21 < 1
    then: sinks == 1 and abs(x1 - (1 - c12)/(1 - c12*c21)) + abs(y1 - (1 - c21)/(1 - c12*c21)) < 1e-9
  - {<<: *classical, place: "Stability, second case", says: "For $a12 < 1 < a21$, (1, 0) is stable.", given: c12 < 1 < c21, then: stable_1}
  - {<<: *classical, place: "Stability, third case", says: "With both above 1, (1, 0) and (0, 1) are stable.", given: c12 > 1 and c21 > 1, then: stable_1 and stable_2}
  - {<<: *classical, place: "Stability, fourth case", says: "For $a21 < 1 < a12$, (0, 1) is stable.", given: c21 < 1 < c12, then: stable_2}
  - {<<: *classical, place: Coexistence, says: With both coefficients below 1 the interior point attracts everything., given: c12 < 1 and c21 < 1, then: outcome == coexistence}
  - {<<: *classical, place: First exclusion portrait, says: With both above 1 either species may win., given: c12 > 1 and c21 > 1, then: outcome == priority_effect}
  - {<<: *classical, place: Second exclusion portrait, says: "For $a12 < 1 < a21$ only (1, 0) is stable.", given: c12 < 1 < c21, then: outcome == species_1_wins}
  - <<: *classical
    place: Last exclusion portrait
    says: For $a21 < 1 < a12$ only (1, 0) is stable.
    given: c21 < 1 < c12
    then: outcome == species_1_wins
    slip: The slide on stability has (0, 1), and this caption says that species 1 is excluded.
    corrected: {says: "Only (0, 1) is stable.", then: outcome == species_2_wins}
