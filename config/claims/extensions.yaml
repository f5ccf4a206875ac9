# What the publications leave open. Every row is ours.
in_all: false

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
  - place: Patches, Levin's threshold
    ours: true
    says: Under classical competition of the strength $c12 = c21 > 1$, each species can hold one patch just for $D < (c12 - 1) / (2 (2 c12 + 1))$, as Levin (1974) found.
    model: patches_classical
    sample: {c12: [1.01, 6], D: [0.003, 0.25]}
    ties: {c21: c12}
    then: (sinks == 2) == (D < (c12 - 1) / (2 * (2*c12 + 1)))
    points: 2000
  - place: Patches, Holling II
    ours: true
    says: The response still enlarges coexistence. Where it gives conditional coexistence in one patch, it does so in two, whatever the dispersal.
    model: patches_holling2
    sample: {<<: *strengths, c1: [0.05, 20], c2: 0, D: [0.003, 1]}
    where: {psi: (1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12}
    given: c21 < 1 < c12 < 1 + c1 and c21 > psi
    then: sinks > 0 and stable_2 == 1
    points: 2000
  - place: Patches, Holling IV
    ours: true
    says: In two like patches, Holling IV competition keeps all the coexistence of classical competition.
    model: patches_holling4
    sample: {<<: *strengths, g1: [0.1, 10], D: [0.003, 1]}
    ties: {g2: g1}
    versus: {g1: 0}
    then: sinks > 0 or sinks_versus == 0
    points: 2000
  - place: Patches, a loss
    ours: true
    says: But a Holling II response can destroy a state in which each species holds one patch.
    model: patches_holling2
    sample: {c12: 1.56, c21: 1.56, c1: 2, c2: 2, D: 0.05}
    versus: {c1: 0, c2: 0}
    then: sinks == 0 and sinks_versus > 0
  - place: Patches, a refuge
    ours: true
    says: With a full refuge and $D < 1$, species A is never excluded, whatever the responses are.
    model: patches_holling2
    sample: {c12: [0.01, 30], c21: [0.01, 3], c1: [0.05, 20], c2: [0.05, 20], D: [0.003, 0.999], refuge: 1}
    then: stable_2 == 0
    points: 2000
  - place: Disease, Holling II
    ours: true
    says: With a disease of both species, the response keeps all the coexistence of classical competition.
    model: disease_holling2
    sample: {<<: *strengths, c1: [0.1, 20], beta2: 8}
    ties: {c2: c1}
    versus: {c1: 0}
    then: sinks > 0 or sinks_versus == 0
    points: 2000
  - place: Disease, a gain
    ours: true
    says: With a disease of one species or of both, a strong Holling IV response lets the two coexist where classical competition does not.
    model: disease_holling4
    sample: {c12: [1.3, 1.6], c21: [0.3, 0.8], g1: [30, 60], g2: 0, beta2: [0, 8]}
    versus: {g1: 0}
    then: sinks > 0 and sinks_versus == 0
    points: 200
  - place: Disease, a loss
    ours: true
    says: With a disease of one species, a weak response can take away coexistence that the disease had made possible.
    model: disease_holling4
    sample: {c12: 1.17, c21: 1.35, g1: 2, g2: 2}
    versus: {g1: 0, g2: 0}
    then: sinks == 0 and sinks_versus > 0
  - place: Seasons, invasion
    ours: true
    says: Seasonal growth does not move the thresholds of invasion, since a resident's mean stays 1.
    model: seasonal_holling2
    sample: {<<: *strengths, c1: [0.05, 20], amplitude: [0.1, 1], delay: [0.01, 1], tau: [1, 30]}
    then: stable_1 == (c21 > 1) and stable_2 == (c12 > 1)
    points: 300
  - place: Seasons, wider
    ours: true
    says: Shared seasons about as slow as growth can give conditional coexistence where a constant world has none.
    model: seasonal_holling2
    sample: {c12: 1.45, c21: 0.55, c1: 3, c2: 3, tau: 10}
    versus: {amplitude: 0}
    then: sinks > 0 and sinks_versus == 0
  - place: Seasons, opposite
    ours: true
    says: Opposite seasons only narrow conditional coexistence under a Holling IV response.
    model: seasonal_holling4
    sample: {<<: *strengths, delay: 0.5, amplitude: [0.3, 1], tau: [2, 30]}
    versus: {amplitude: 0}
    then: sinks == 0 or sinks_versus > 0
    points: 500
  - place: Seasons, sessile species
    ours: true
    says: For sessile species, seasons only narrow coexistence, whether they are shared or not.
    model: seasonal_sessile
    sample: {c12: [0.02, 0.6], c21: [0.02, 0.6], delay: [0.01, 0.5], amplitude: [0.3, 1], tau: [2, 30]}
    versus: {amplitude: 0}
    then: sinks == 0 or sinks_versus > 0
    points: 500
