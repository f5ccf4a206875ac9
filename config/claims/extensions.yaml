# What the publications leave open. Every row is ours.
templates:
  samples:
    - &strengths {c12: [0.01, 3], c21: [0.01, 3]}
    - &generations {b1: [1.01, 1000], b2: [1.01, 1000]}

claims:
  - place: Generations, Holling II
    ours: true
    says: With Beverton–Holt growth, however fast, Theorem 2.4 of the thesis holds unchanged. There is coexistence or species 2 wins exactly where it does in continuous time.
    model: discrete_holling2
    sample: {<<: [*strengths, *generations], c1: [0.05, 20]}
    where: {psi: (1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12}
    given: c21 < 1 < c12
    then: (outcome == coexistence_or_2_wins) == (c21 > psi and c12 < 1 + c1)
  - place: Generations, Holling IV
    ours: true
    says: So does Theorem 3.8 (1). Symmetric group defence gives two coexistence states between g₋** and g₊**.
    model: discrete_holling4
    sample: {<<: *generations, c12: [0.889, 0.9999], g1: [0.01, 10]}
    ties: {c21: c12, g2: g1}
    where: {root: sqrt(c12*(9*c12 - 8)*(c12 + 8)^2) / 8, centre: (-3*c12^2 + 20*c12 - 8) / 8}
    then: (outcome == two_coexistence_states) == (centre - root < g1 < centre + root)
  - place: Generations, Ricker growth
    ours: true
    says: Under Ricker growth, species 1 rests alone only for $r1 < 2$ and $c21 > 1$, whatever its response.
    model: ricker_holling2
    sample: {<<: *strengths, r1: [0.1, 4], r2: [0.1, 4], c1: [0.05, 20], c2: [0.05, 20]}
    then: stable_1 == (r1 < 2 and c21 > 1)
  - place: Generations, a rival steadies
    ours: true
    says: A Ricker species that cycles alone can come to rest beside a slower rival.
    model: ricker
    sample: {r1: 2.3, r2: 1, c12: 0.5, c21: 0.5}
    then: outcome == coexistence
