templates:
  samples:
    - &ratios
      sample: {alpha: [0.001, 1000], gamma: [0.001, 1000]}
      where: &roots
        square: (1 + alpha + gamma)^2 - 4*alpha
        lower: (1 + alpha + gamma - sqrt(square)) / 2
        upper: (1 + alpha + gamma + sqrt(square)) / 2
    - &constant {points: 4, sample: {alpha: [0.5, 3], gamma: [1, 3], h: [0.2, 3], psi: [0.5, 2]}}
    - &rates {a: alpha, b: 1, c: gamma}
    - &loyal {points: 30, sample: {h: [0.2, 3], A: [0.2, 5], C: [0.2, 5], K: [4, 60]}}
    - &rising {a: A*(1 + k/10), c: C*k/(0.6*k + 1)}

claims:
  - place: (1.7)
    says: The Becker–Döring equations, here with K = 3, conserve the number of prey.
    symbols: [n1, n2, n3, a1, a2, b2, b3]
    where: {dn1: -a1*n1^2 + b2*n2 - (a1*n1^2 + b2*n2) - (a2*n2*n1 + b3*n3)}
    equal: [dn1 + 2*(a1*n1^2 + b3*n3 - a2*n2*n1 - b2*n2) + 3*(a2*n2*n1 - b3*n3), 0]
    corrected: {says: "In the sum for n1, the b terms have the opposite sign.", where: {dn1: -a1*n1^2 + b2*n2 - (a1*n1^2 - b2*n2) - (a2*n2*n1 - b3*n3)}}
  - place: (2.1), (2.2)
    says: In the cluster dynamics, here with K = 2, prey are lost only to kills.
    symbols: [N, P0, P1, P2, a0, a1, b1, b2, c1, c2, beta1, beta2]
    where:
      dP1: a0*N*P0 - a1*N*P1 + b2*P2 - (b1 + c1 + beta1)*P1
      dP2: a1*N*P1 - (b2 + c2 + beta2)*P2
      dN: -a0*N*P0 - a1*N*P1 + c1*P1 + 2*c2*P2 + beta2*P2
    equal: [dN + dP1 + 2*dP2, -beta1*P1 - beta2*P2]
    corrected: {says: "N' also gains the prey that leave, Σ b_k P_k.", where: {dN: -a0*N*P0 - a1*N*P1 + c1*P1 + 2*c2*P2 + beta2*P2 + b1*P1 + b2*P2}}
  - place: After (2.2)
    says: The full model, here with K = 1, reduces to (1.2), in which every predator dies at one rate.
    symbols: [H, P0, P1, delta]
    where: {deaths: delta*H + delta*P0}
    equal: [deaths, delta*(H + P0 + P1)]
    corrected: {says: "That needs deaths in the clusters too. As printed, the death rate is δ times the share of predators not fighting, which depends on N.", where: {deaths: delta*H + delta*P0 + delta*P1}}
  - {<<: *ratios, place: After (3.7), says: "The roots are real and distinct, with λ− < 1 < λ+.", then: square > 0 and lower < 1 < upper}
  - place: Before figure 3.1
    says: For constant rates and K = ∞, P_k = λ−^k P_0.
    points: 200
    sample: {alpha: [0.01, 100], gamma: [0.05, 20]}
    where: *roots
    clusters: {<<: *rates, beta: 1}
    then: abs(p1/p0/lower - 1) + abs(p3/p0/lower^3 - 1) + abs(p0 + lower - 1) < 1e-7
  - {<<: *ratios, place: Remark in 3.2, says: λ− tends to 1 from below as N grows., sample: {alpha: [1000, 1000000], gamma: [0.1, 10]}, then: 0 < 1 - lower < 2*gamma/alpha}
  - {<<: *constant, place: "3.2.1, rate (a)", says: A constant capture rate gives a saturating response with the limit β / (1 + hβ)., clusters: {<<: *rates, beta: psi}, then: shape == saturating and abs(limit - psi/(1 + h*psi)) < 1e-12}
  - {<<: *constant, place: "3.2.1, rate (b)", says: A capture rate that falls to a positive value gives a dome that does too., clusters: {<<: *rates, beta: (b)}, then: shape == dome_to_positive}
  - {<<: *constant, place: "3.2.1, rate (c)", says: One that falls to zero gives a dome that falls to zero., clusters: {<<: *rates, beta: (c)}, then: shape == dome_to_zero}
  - place: End of 3.2.1
    says: Unless the limsup of β_k^(1/k) is below 1, the limit of f is positive. It is 1 for β_k = floor + ψ/k.
    points: 20
    sample: {alpha: [0.5, 3], gamma: [1, 3], h: [0.2, 3], psi: [0.5, 2], floor: 0, N: 2000}
    clusters: {<<: *rates, beta: floor + psi/k}
    then: limit > 0
    corrected: {says: The limit is β∞ / (1 + h β∞)., sample: {floor: [0, 1]}, then: abs(limit - floor/(1 + h*floor)) < 1e-9 and abs(f - limit) < 0.1}
  - place: "3.2.2"
    says: For constant rates and finite K, 0 is a simple eigenvalue and all others have negative real parts. The test also asks for a gap of at least c.
    points: 30
    sample: {alpha: [0.1, 30], gamma: [0.1, 5], K: [2, 25]}
    clusters: {<<: *rates, beta: 1}
    then: gap >= gamma
  - place: (3.18)
    says: The product formula, here with K = 2, is the response of system (3.17).
    points: 200
    sample: {N: [0.1, 30], A: [0.2, 5], C: [0.2, 5], h: [0.2, 3]}
    where:
      last: A*N
      w1: A*N / (A*N + C)
      w2: w1*A*N / (last + C)
      m: (w1 + w2/2) / (1 + w1 + w2)
    clusters: {a: A, c: C, beta: 1/k, K: 2}
    then: abs(f - m/(1 + h*m)) < 1e-12
    corrected: {says: Its last factor must have a_K = 0., where: {last: 0}}
  - {<<: *loyal, place: "3.3.1, constant capture", says: A constant capture rate gives a saturating response whatever the other rates., clusters: {<<: *rising, beta: (a)}, then: shape == saturating}
  - {<<: *loyal, place: "3.3.1, falling capture", says: "For finite K, a falling capture rate gives a dome with a positive limit.", sample: {h: [0.2, 3], A: [0.2, 5], C: [0.2, 5], K: [20, 60]}, clusters: {<<: *rising, beta: (c)}, then: shape == dome_to_positive}
  - place: Conclusions of 3.3
    says: With b = 0 the response never falls to zero.
    points: 20
    sample: {h: [0.2, 3], A: [0.2, 5], C: [0.2, 5]}
    clusters: {<<: *rising, beta: (c), K: inf}
    then: limit > 0
    corrected: {says: This is the effect of a finite K., clusters: {K: 32}}
  - {<<: *loyal, place: "3.3.2", says: With b = 0 and finite K the equilibrium is stable. The test also asks for a gap of at least the smallest c_k., sample: {A: [0.2, 5], C: [0.2, 5], K: [2, 20]}, clusters: {<<: *rising, beta: 1}, then: gap >= C/1.6}
  - {place: "4.2", says: A normal-shaped capture rate gives a response that starts like type III and has a hump., sample: {h: 1}, clusters: {a: 2, b: 1, c: 2, beta: exp(-(k - 30)^2 / 200) / sqrt(200*pi)}, then: shape == sigmoid_dome}
