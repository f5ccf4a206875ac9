claims:
  - place: Verhulst's model
    says: $K/(1 + (K - x0)*e^(-r*t))$ is the solution that starts at $x0$.
    symbols: [K, x0, r, t]
    example: {K: 3, x0: 2}
    where: {x: K / (1 + (K - x0)*exp(-r*t))}
    equal: ["diff(x, t)", r*x*(1 - x/K)]
    also: [["at(x, t, 0)", x0]]
    corrected:
      says: It solves the equation, but starts at $x0$ only if $x0$ is 1 or K. The solution is $K/(1 + (K/x0 - 1)*e^(-r*t))$.
      where: {x: K / (1 + (K/x0 - 1)*exp(-r*t))}
  - place: Definition of c12
    says: With $c12 = a12*r1/(a22*r2)$, species 1 cannot die out exactly when $c12 < 1$; and likewise species 2.
    model: classical
    sample: {r1: [0.2, 5], r2: [0.2, 5], a11: [0.2, 5], a22: [0.2, 5], a12: [0.2, 5], a21: [0.2, 5]}
    where:
      # The built-in model has x_i in units of r_i / a_ii.
      c12: a12*r2/(a22*r1)
      c21: a21*r1/(a11*r2)
      first: a12*r1/(a22*r2)
      second: a21*r2/(a11*r1)
    then: (not stable_2) == (first < 1) and (not stable_1) == (second < 1)
    corrected:
      says: "This holds with the growth rates exchanged: $c12 = a12*r2/(a22*r1)$, as Castillo-Alvino (2020) has it in (1.3)."
      where: {first: a12*r2/(a22*r1), second: a21*r1/(a11*r2)}
  - place: First conclusion
    says: Interference within and between the species gives new scenarios of coexistence.
    model: beddington_deangelis
    sample: {c12: 2.1, c21: 0.9, c1: 4, c2: 0, a1: 0, a2: 0.5, K2: 3}
    then: outcome == coexistence_or_2_wins
  - place: Second conclusion
    says: It enlarges the region of coexistence. For a capacity $K2 > 1$, that reaches beyond the classical square to $c12 = 1 + a2*(K2 - 1)$.
    model: beddington_deangelis
    sample: {c12: [0.01, 6], c21: [0.01, 3], c1: [0.05, 20], c2: 0, a1: 0, a2: [0.01, 0.99], K2: [1.01, 10]}
    given: c12 < 1 + a2*(K2 - 1) and c21 < 1 and a2 < 1 < K2
    then: sinks > 0
