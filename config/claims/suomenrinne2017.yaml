templates:
  samples:
    - &ratios
      sample: {alpha: [0.001, 1000], gamma: [0.001, 1000]}
      where: &roots
        square: (1 + alpha + gamma)^2 - 4*alpha
        lower: (1 + alpha + gamma - sqrt(square)) / 2
        upper: (1 + alpha + gamma + sqrt(square)) / 2
    - &constant {points: 4, sample: {alpha: [0.5, 3], gamma: [1, 3], h: [0.2, 3], psi: [0.5, 2]}}
    - &far {alpha: [0.5, 1], gamma: [1, 2], h: [0.2, 3], psi: [0.2, 0.5], N: 2000}
    - &rates {a: alpha, b: 1, c: gamma}
    - &loyal {a: [(d), (e), (f), (g)], c: [(h), (i), (j)], a0: 3, K: 32}
    - &sizes {points: 30, sample: {A: [0.2, 5], C: [0.2, 5], N: [0.1, 30], K: [2, 20]}, clusters: {a: A*(1 + k/10), c: C*k/(0.6*k + 1), beta: 1}}
    - &equal_rates {points: 30, sample: {alpha: [0.1, 30], gamma: [0.1, 5], K: [2, 25]}, clusters: {<<: *rates, beta: 1}}
    - &groups
      dn2: a1*n1^2 + b3*n3 - a2*n2*n1 - b2*n2
      dn3: a2*n2*n1 - b3*n3

claims:
  - place: (1.6)
    says: At the fast equilibrium, which has the printed eigenvalue, the response is $alpha*N/(1 + alpha*h*N)$.
    symbols: [alpha, h, N, P, S]
    where: {dS: -alpha*S*N + (P - S)/h, rest: P / (1 + alpha*h*N)}
    equal: ["at(dS, S, rest)", 0]
    also: [["diff(dS, S)", -(alpha*N + 1/h)], [alpha*rest*N/P, alpha*N / (1 + alpha*h*N)]]
  - place: (1.7)
    says: The Becker–Döring equations conserve the number of prey, as section 1.7 uses.
    only: the case $K = 3$
    symbols: [n1, n2, n3, a1, a2, b2, b3]
    where: {dn1: -a1*n1^2 + b2*n2 - (a1*n1^2 + b2*n2) - (a2*n2*n1 + b3*n3), <<: *groups}
    equal: [dn1 + 2*dn2 + 3*dn3, 0]
    slip: The text below (1.7) has shrinking groups add to the singles, and section 1.7 uses that form.
    corrected: {says: "In the sum for $n1$, the b terms have the opposite sign.", where: {dn1: &singles -a1*n1^2 + b2*n2 - (a1*n1^2 - b2*n2) - (a2*n2*n1 - b3*n3)}}
  - place: (1.8)
    says: $n_k = Q_k*n1^k$ is the equilibrium of the equations that conserve the prey.
    only: the case $K = 3$
    symbols: [n1, a1, a2, b2, b3]
    where: {n2: a1/b2*n1^2, n3: a1*a2/(b2*b3)*n1^3, dn1: *singles, dn2: a1*n1^2 + b3*n3 - a2*n2*n1 - b2*n2, dn3: a2*n2*n1 - b3*n3}
    equal: [dn1, 0]
    also: [[dn2, 0], [dn3, 0]]
  - place: After (1.8), Lyapunov function
    says: The printed V falls along their solutions.
    only: the case $K = 3$
    sample: {n1: &any [0.05, 20], n2: *any, n3: *any, a1: *any, a2: *any, b2: *any, b3: *any}
    where: {<<: *groups, dn1: *singles, Q2: a1/b2, Q3: a1*a2/(b2*b3)}
    then: log(n1)*dn1 + log(n2/Q2)*dn2 + log(n3/Q3)*dn3 < 0
  - place: After figure 1.2, type II
    says: >-
      For constant rates and no largest group, the response has the shape of type II: it rises, is
      concave and saturates. Tested on its inverse, the sum $N = n1/(1 - rho*n1)^2$ with $rho = a/b$.
    sample: {rho: [0.05, 5], low: [0.01, 5], high: [0.01, 5]}
    where: {half: (low + high)/2, N1: low/(1 - rho*low)^2, N2: half/(1 - rho*half)^2, N3: high/(1 - rho*high)^2}
    given: low < high < 1/rho
    then: N1 < N2 < (N1 + N3)/2
  - place: After figure 1.2, Hopf point
    says: >-
      With logistic prey, that response gives a Hopf bifurcation, which a linear response does not.
    only: that the trace is 0 at a carrying capacity above the equilibrium, and never for a linear response
    symbols: [n, rho, beta, r, x, C]
    where:
      N: n/(1 - rho*n)^2
      K: N + (1 + rho*n) / (2*rho*(1 - rho*n)^2)
      P: r*N*(1 - N/K) / (beta*n)
      linear: r*(1 - x/C) / beta
    equal: [r*(1 - 2*N/K), "beta/diff(N, n)*P"]
    also: [["diff(r*x*(1 - x/C), x) - beta*linear", -r*x/C]]
  - place: (2.1), (2.2)
    says: The equation for free prey corresponds to the processes described.
    only: a balance of prey, for $K = 2$
    symbols: [N, P0, P1, P2, a0, a1, b1, b2, c1, c2, beta1, beta2]
    where:
      dP1: a0*N*P0 - a1*N*P1 + b2*P2 - (b1 + c1 + beta1)*P1
      dP2: a1*N*P1 - (b2 + c2 + beta2)*P2
      dN: -a0*N*P0 - a1*N*P1 + c1*P1 + 2*c2*P2 + beta2*P2
    equal: [dN + dP1 + 2*dP2, -beta1*P1 - beta2*P2]
    corrected: {says: "It also gains the prey that leave, the sum of $b_k*P_k$. The functional response is not affected.", where: {dN: -a0*N*P0 - a1*N*P1 + c1*P1 + 2*c2*P2 + beta2*P2 + b1*P1 + b2*P2}}
  - place: After (2.2)
    ours: true
    says: >-
      As the text intends, predators do not die in a fight. The death rate in the reduced system is
      then $delta$ times the share that is not fighting, which depends on N.
    only: the case $K = 1$
    symbols: [H, P0, P1, N, a0, b1, c1, beta1, h, rho, delta]
    where:
      dH: beta1*P1 - H/h - delta*H
      dP0: -a0*N*P0 + b1*P1 + c1*P1 + rho*beta1*P1 + H/h - delta*P0
      dP1: a0*N*P0 - (b1 + c1 + beta1)*P1
      P: H + P0 + P1
    equal: [dH + dP0 + dP1, rho*beta1*P1 - delta*(1 - P1/P)*P]
  - {<<: *ratios, place: After (3.7), says: "The roots are real and distinct, with λ₋ < 1 < λ₊.", then: square > 0 and lower < 1 < upper}
  - place: Before figure 3.1
    says: For constant rates and $K = inf$, the cluster sizes fall geometrically with the ratio λ₋.
    points: 200
    sample: {alpha: [0.01, 100], gamma: [0.05, 20]}
    where: *roots
    clusters: {<<: *rates, beta: 1}
    then: abs(p1/p0/lower - 1) + abs(p3/p0/lower^3 - 1) + abs(p0 + lower - 1) < 1e-7
  - {place: Remark in 3.2, says: λ₋ tends to 1 as N grows., symbols: [alpha, gamma], where: *roots, equal: ["lim(lower, alpha)", 1]}
  - {<<: *constant, place: "3.2.1, rate (a)", says: A constant capture rate gives a saturating response., clusters: {<<: *rates, beta: psi}, then: shape == saturating}
  - {place: "3.2.1, saturating value", says: It saturates at $beta/(1 + h*beta)$. Tested at a large N., points: 4, sample: *far, where: {top: psi / (1 + h*psi)}, clusters: {<<: *rates, beta: psi}, then: abs(f/top - 1) < 0.003}
  - {<<: *constant, place: "3.2.1, rate (b)", says: "Rate (b), which falls to a positive value, gives a dome that does too.", clusters: {<<: *rates, beta: (b)}, then: shape == dome_to_positive}
  - {<<: *constant, place: "3.2.1, rate (c)", says: "Rate (c), which falls to zero, gives a dome that falls to zero.", clusters: {<<: *rates, beta: (c)}, then: shape == dome_to_zero}
  - place: 3.2.1, falling capture
    says: A capture rate that falls with the cluster size gives a response with a maximum.
    sample: {alpha: 2, gamma: 1.5, h: 1}
    clusters: {<<: *rates, beta: 0.5 + 0.4*2^(-k)}
    then: shape == dome_to_positive or shape == dome_to_zero
    implicit: The section considers the rates (a) to (c).
    corrected: {says: "This holds for rates (b) and (c). A rate that falls only a little, such as $0.5 + 0.4*2^(-k)$, gives no maximum.", clusters: {beta: [(b), (c)]}}
  - place: 3.2.1, how far capture must fall
    ours: true
    says: For $beta_k = floor + psi*2^(-k)$ there is a maximum if $psi > floor$, and otherwise none.
    points: 6
    sample: {alpha: [0.5, 3], gamma: [1, 3], floor: [0.2, 1], psi: [0.05, 1.2]}
    given: abs(psi - floor) > 0.15
    clusters: {<<: *rates, beta: floor + psi*2^(-k)}
    then: (shape == dome_to_positive) == (psi > floor)
  - place: End of 3.2.1, first half
    says: If the limsup of $beta_k^(1/k)$ is below 1, the response tends to 0. Tested for geometric rates at a large N.
    points: 4
    sample: {<<: *far, ratio: [0.2, 0.8]}
    clusters: {<<: *rates, beta: psi*ratio^k}
    then: f < 0.005 and slope < 0
  - place: End of 3.2.1, second half
    says: Otherwise it tends to a positive value. The limsup is 1 for $beta_k = floor + psi/k$.
    points: 4
    sample: {<<: *far, floor: 0}
    where: {top: floor / (1 + h*floor)}
    clusters: {<<: *rates, beta: floor + psi/k}
    then: limit > 0 or f > 0.01
    corrected:
      says: It tends to 0 whenever $beta_k$ does, as the text finds for its rate (c), whose limsup is 1 too. The limit is $beta_inf/(1 + h*beta_inf)$.
      sample: {floor: [0, 1]}
      then: abs(f - top) < 0.01
  - {<<: *equal_rates, place: "3.2.2", says: "For constant rates and finite K, 0 is a simple eigenvalue and all others have negative real parts.", then: gap > 1e-9}
  - {<<: *equal_rates, ours: true, place: "3.2.2, the gap", says: "For constant rates, each eigenvalue but 0 has a real part of at most $-c$, whatever the largest size is.", then: gap >= gamma}
  - place: (3.18)
    says: The product formula is the response of system (3.17).
    only: the case $K = 2$
    points: 200
    sample: {N: [0.1, 30], A: [0.2, 5], C: [0.2, 5], h: [0.2, 3]}
    where:
      last: A*N
      w1: A*N / (A*N + C)
      w2: w1*A*N / (last + C)
      m: (w1 + w2/2) / (1 + w1 + w2)
    clusters: {a: A, c: C, beta: 1/k, K: 2}
    then: abs(f - m/(1 + h*m)) < 1e-12
    implicit: In (3.17) nobody joins a cluster of the largest size.
    corrected: {says: This holds with $a_K = 0$., where: {last: 0}}
  - {place: "3.3.1, constant capture", says: A constant capture rate gives a saturating response for each of the rates (d) to (j)., sample: {h: 1}, clusters: {<<: *loyal, beta: (a)}, then: shape == saturating}
  - {place: "3.3.1, falling capture", says: "For each of them, the rates (b) and (c) give a dome with a positive limit.", sample: {h: 1}, clusters: {<<: *loyal, beta: [(b), (c)]}, then: shape == dome_to_positive}
  - {place: "(3.21), the limit", ours: true, says: Each factor tends to $a_q/a_next$ as N grows., symbols: [N, a, next, c], where: {factor: a*N / (next*N + c)}, equal: ["lim(factor, N)", a/next]}
  - place: (3.21)
    says: For joining rates that do not fall, each factor tends to a limit below 1. Our remark on (3.21) derives that limit.
    sample: {a: 3, rise: 0}
    where: {ratio: a / (a + rise)}
    then: ratio < 1
    slip: The line above has $a_q <= a_next$, and the finite sum needs no more.
    corrected: {says: "The limit is at most 1, and is 1 for the constant rate (d).", sample: {a: [0.1, 5], rise: [0, 3]}, then: ratio <= 1}
  - {place: Conclusions of 3.3, says: "With $b = 0$, in system (3.17), the response never falls to zero. Tested at a large N.", sample: {h: 1, N: 1e9}, clusters: {<<: *loyal, beta: [(a), (b), (c)]}, then: f > 0.01}
  - {ours: true, place: "Conclusions of 3.3, no largest size", says: "That is an effect of the largest size: for $K = inf$, rate (c) gives a dome that falls to zero.", sample: {h: 1, N: 2000}, clusters: {a: (d), c: (h), beta: (c), K: inf}, then: shape == dome_to_zero and f < 0.01}
  - {<<: *sizes, place: "3.3.2", says: With $b = 0$ and finite K the equilibrium is stable., then: gap > 1e-9}
  - {<<: *sizes, ours: true, place: "3.3.2, the gap", says: The real parts are at most minus the smallest $c_k$., where: {least: C/1.6}, then: gap >= least}
  - {place: "4.2", says: A normal-shaped capture rate gives a response that starts like type III and has a hump., sample: {h: 1}, clusters: {a: 2, b: 1, c: 2, beta: exp(-(k - 30)^2 / 200) / sqrt(200*pi)}, then: shape == sigmoid_dome}
