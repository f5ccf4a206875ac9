claims:
  - place: Verhulst's model
    says: K / (1 + (K − x0) e^(−rt)) is the solution that starts at x0.
    symbols: [K, x0, r]
    where: {t: 0, x: K / (1 + (K - x0)*exp(-r*t))}
    equal: [x, x0]
    corrected: {says: The solution is K x0 / (x0 + (K − x0) e^(−rt))., where: {x: K*x0 / (x0 + (K - x0)*exp(-r*t))}}
  - place: Definition of c12
    says: With c12 = a12 r1 / (a22 r2), species 1 grows against a resident species 2 at the rate r1 (1 − c12).
    symbols: [r1, r2, a12, a22]
    where: {c12: a12*r1/(a22*r2)}
    equal: [r1 - a12*r2/a22, r1*(1 - c12)]
    corrected: {says: c12 = a12 r2 / (a22 r1)., where: {c12: a12*r2/(a22*r1)}}
  - place: The classical model
    says: Species 1 cannot die out exactly when c12 < 1, and likewise species 2.
    model: classical
    sample: {c12: [0.01, 3], c21: [0.01, 3]}
    then: (not stable_2) == (c12 < 1) and (not stable_1) == (c21 < 1)
