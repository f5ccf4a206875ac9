templates:
  ranges: &ranges {c12: [0.01, 3], c21: [0.01, 3]}
claims:
  - {place: "1", says: Weak competitors coexist., model: classical, sample: *ranges, points: 50,
     where: {most: "max(c12, c21)"}, given: most < 1, then: outcome == coexistence and sink1 == 1 and x1 < 1}
  - {place: "2", says: All competitors coexist., model: holling2, sample: {c12: [0.01, 3]}, ties: {c21: c12},
     then: sinks == 1, corrected: {says: Weak ones do., given: c12 < 1}}
  - {place: "3", says: c12 = 1 is a threshold., model: classical, sample: {c12: 1, c21: [0.1, 0.9]},
     across: c12, step: 1e-6, points: 10, then: changes and n_below == 1 and n_above == 0}
  - {place: "4", says: A square., symbols: [a, b], equal: [(a + b)^2, a^2 + 2*a*b + b^2]}
  - {place: "5", says: The polynomial., model: classical, symbols: [c12, c21],
     polynomial: (1 - c12*c21) * u1 - (1 - c12)}
  - {place: "6", says: Handling limits the response., clusters: {a: 1, c: 1, beta: 1},
     sample: {N: [0.1, 10], K: 4}, points: 5, then: f < 1 and p0 > 0 and limit <= 1 and gap > 0}
