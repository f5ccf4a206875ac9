templates:
  samples:
    - &strengths {c12: [0.01, 3], c21: [0.01, 3]}
    - &growth {r1: [0.1, 5], r2: [0.1, 5]}
    - &states {u1: [0.01, 3], u2: [0.01, 3]}
    - &classical {model: classical, sample: {<<: [*strengths, *growth]}}
    - &two {model: holling2, sample: &two_ranges {<<: [*strengths, *growth], c1: [0.05, 20], c2: [0.05, 20]}}
    - &psi (1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12
    - &two_one
      model: holling2
      sample: {<<: [*strengths, *growth], c1: [0.05, 20]}
      where:
        psi: *psi
        mid: (c1 + c12*c21 - 1) / (2*c1)
        half: sqrt((c1 + c12*c21 - 1)^2 - 4*c1*(c12 - 1)) / (2*c1)
    - &two_symmetric
      model: holling2
      sample: {c12: [0.01, 5], c1: [0.05, 30]}
      ties: {c21: c12, c2: c1}
      where:
        cstar: c12 - 1 + 2*sqrt(c12*(c12 - 1))
        diagonal: (c1 - c12 - 1 + sqrt((c1 - c12 - 1)^2 + 4*c1)) / (2*c1)
        outer: (c1 + c12 - 1 + sqrt((c1 + c12 - 1)^2 - 4*(c12^2 + (c1 - 1)*c12 - c1))) / (2*c1)
    - &two_opposed {model: holling2, ties: {c21: 1 / c12, c2: 1 / c1}}
    - &four {model: holling4, sample: &four_ranges {<<: [*strengths, *growth], g1: [0.1, 50], g2: [0.1, 50]}}
    - &four_one
      model: holling4
      sample: {<<: [*strengths, *growth], g1: [0.1, 50]}
      where: &printed_g
        r: 1 - c12
        s: 1 - c12*c21
        centre: (27*r^2 - 18*s*r - s^2) / (8*r)
        half: sqrt((r - s)*(9*r - s)^3) / (8*r)
    - &right_centre {centre: (s^2 + 18*s*r - 27*r^2) / (8*r)}
    - &sign_mended {says: This holds with that sign reversed., where: *right_centre}
    - &four_symmetric
      model: holling4
      sample: {c12: [0.889, 0.9999], g1: [0.01, 100]}
      ties: {c21: c12, g2: g1}
      where: &symmetric_g
        lower: (-3*c12^2 + 20*c12 - 8 - sqrt(c12*(9*c12 - 8)*(c12 + 8)^2)) / 8
        upper: (-3*c12^2 + 20*c12 - 8 + sqrt(c12*(9*c12 - 8)*(c12 + 8)^2)) / 8
        top: -(13*c12^2 + sqrt(-c12*(7*c12 - 8)^3) - 4*c12 - 8) / (8*(c12 - 1))
    - &mobile_psi (c12 + sqrt(c12*(c12 - b2^2))) / (2*c12)
    - &mobile
      model: sessile_mobile
      sample: {<<: [*strengths, *growth], b2: [0.1, 1.5]}
      where: {psi: *mobile_psi}
    - &small_b2 Lemma 4.1 (1) takes the root of $1 - b2^2$, and the values of figure 5.3 keep to $b2 <= 1$.
    - &sessile
      model: sessile
      sample: &sessile_ranges {r1: [0.5, 8], r2: [0.5, 8], c12: [0.02, 8], c21: [0.02, 8], c11: [0.2, 3], c22: [0.2, 3]}
      where: &sessile_terms
        q: r1*r2 / (c12*c21)
        p: c12*c21
        slope: (-27*p^2 + 18*p*r1*r2 + r1^2*r2^2) / (8*c21*r1^3)
        fan: sqrt((p - r1*r2)*(9*p - r1*r2)^3) / (8*c21*r1^3)
        unit: c22*r1^2 / (c11*r2)
        middle: c22*r1*(9*c11*r2*c12 - 2*c22*r1^2) / (27*c11*c22*c12^2)
        width: 2*sqrt(c22*(c22*r1^2 - 3*c11*r2*c12)^3) / (27*c11*c22*c12^2)
    - &sturm
      symbols: [z, r1, r2, c1, c2, c12, c21]
      where:
        P: c2*c1^2*z^3 - 2*c2*c1*r1*z^2 + (c1*c12*r2 + c2*r1^2)*z + c12*(c12*c21 - r1*r2)
        R1: -rem(P, diff(P, z), z)
    - &caption {where: {q: r1*r2 / (c12*c21)}, model: sessile}
    - &nullcline {symbols: [x, r, b, d, a11, a12], where: &peak {f: x / (d*a12)^2 * (r - b*a11*sqrt(x))^2, top: (r / (b*a11))^2 / 4}}
  invariance: &invariance
    says: The axes are invariant, and so is the positive cone.
    equal: ["at(rate1, u1, 0)", 0]
    also: [["at(rate2, u2, 0)", 0], ["at(rate1, u2, 0)", r1*u1*(1 - u1)], ["at(rate2, u1, 0)", r2*u2*(1 - u2)]]
  bounded: &bounded
    says: Solutions are bounded, as each rate is below the logistic one.
    then: rate1 < r1*u1*(1 - u1) and rate2 < r2*u2*(1 - u2)

claims:
  - {<<: *classical, place: Theorem 1.1 (1), says: Species 1 wins if $c12 < 1 < c21$., given: c12 < 1 < c21, then: outcome == species_1_wins and n_interior == 0}
  - {<<: *classical, place: Theorem 1.1 (2), says: Species 2 wins if $c21 < 1 < c12$., given: c21 < 1 < c12, then: outcome == species_2_wins and n_interior == 0}
  - <<: *classical
    place: Theorem 1.1 (3)
    says: With both strengths below 1, the printed point $E3$ is globally stable.
    given: c12 < 1 and c21 < 1
    then: outcome == coexistence and n_interior == 1 and abs(x1 - (1 - c12)/(1 - c12*c21)) + abs(y1 - (1 - c21)/(1 - c12*c21)) < 1e-9
  - {<<: *classical, place: Theorem 1.1 (4), says: "With both strengths above 1, a saddle separates the two exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1}

  - place: Rescaling before (2.4)
    says: Putting $u_i = a_ii*x_i/r_i$ and $c_i = a_i/a_ii$ turns (2.3) into (2.4).
    symbols: [x1, a1, a11, r1]
    where: {u1: a11*x1/r1, c1: a1/a11}
    equal: [1 + a1*x1, 1 + c1*u1]
    corrected: {says: "The coefficient also takes the scale of the population: $c_i = a_i*r_i/a_ii$. System (2.4) and its results are not affected.", where: {c1: a1*r1/a11}}
  - {<<: *invariance, place: "Theorem 2.1 (1), (3)", model: holling2, symbols: [r1, r2, c12, c21, c1, c2]}
  - {<<: *bounded, place: Theorem 2.1 (2), model: holling2, sample: {<<: [*two_ranges, *states]}}
  - {<<: *two, place: Theorem 2.2 (1), says: The origin is unstable., points: 100, then: not origin_stable}
  - {<<: *two, place: Theorem 2.2 (2), says: "Species i alone is stable if $c_ji > 1$, and unstable if $c_ji < 1$.", then: stable_1 == (c21 > 1) and stable_2 == (c12 > 1)}
  - {<<: *two_one, place: Theorem 2.3 (1), says: Species 1 wins if and only if $c12 <= 1 <= c21$., then: (outcome == species_1_wins and n_interior == 0) == (c12 <= 1 <= c21)}
  - {<<: *two_one, place: "Theorem 2.3 (2), if", says: Species 2 wins if (2.6) holds., given: (1 - c1 - c12*c21)^2 < 4*c1*(c12 - 1), then: outcome == species_2_wins}
  - <<: *two_one
    place: Theorem 2.3 (2), only if
    says: Species 2 wins only if (2.6) holds.
    then: outcome != species_2_wins or (1 - c1 - c12*c21)^2 < 4*c1*(c12 - 1)
    corrected:
      says: It also wins where the roots are real but not positive, as in Theorem 2.4 (4). It wins exactly if $c21 < 1 < c12$ and either $c21 < psi$ or $c12 >= 1 + c1$.
      then: (outcome == species_2_wins) == (c21 < 1 < c12 and (c21 < psi or c12 >= 1 + c1))
  - {<<: *two_one, place: Theorem 2.3 (3), says: "With both strengths below 1, the point (2.7) is globally stable.", given: c12 < 1 and c21 < 1, then: outcome == coexistence and n_interior == 1 and abs(x1 - mid - half) < 1e-9}
  - {<<: *two_one, place: Theorem 2.3 (4), says: "With both strengths above 1, the point (2.8) is a saddle between the exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1 and abs(x1 - mid + half) < 1e-9}
  - {place: (2.9), says: The equilibria with $c2 = 0$ solve the printed quadratic., model: holling2, symbols: [c12, c21, c1], polynomial: c1*u1^2 + (1 - c1 - c12*c21)*u1 + c12 - 1}
  - place: Lemma 2.1
    says: $psi$ is unimodal.
    sample: {c1: [0.05, 20], c12: [1, 30], further: [1, 30]}
    where: {psi: *psi, next: (1 - c1 + 2*sqrt(c1*(further - 1))) / further}
    given: 1 < c12 < further and not c12 < 1 + c1 < further
    then: (psi < next) == (further < 1 + c1)
  - {place: Lemma 2.1 (1), says: "$psi(1) = 1 - c1$, and $psi$ tends to 0.", symbols: [c1, c12], where: {psi: *psi}, equal: ["at(psi, c12, 1)", 1 - c1], also: [["lim(psi, c12)", 0]]}
  - {place: Lemma 2.1 (2), says: "For $c1 > 1$, $psi$ is 0 at $c12 = 1 + (c1 - 1)^2/(4*c1)$.", symbols: [excess], where: {c1: 1 + excess, c12: 1 + (c1 - 1)^2/(4*c1)}, equal: [*psi, 0]}
  - place: Lemma 2.1 (3)
    says: $psi$ has its maximum, 1, at $c12 = 1 + c1$. The test writes $1 - psi$ as a square that is 0 only there.
    symbols: [c1, excess]
    where: {c12: 1 + excess, psi: *psi}
    equal: [1 - psi, (sqrt(excess) - sqrt(c1))^2 / c12]
  - {<<: *two_one, place: Theorem 2.4 (1), says: "For $c21 < 1 < c12$, species 2 wins below $psi$.", given: c21 < 1 < c12 and c21 < psi, then: outcome == species_2_wins and n_interior == 0}
  - place: Theorem 2.4 (2), threshold (2.10)
    says: On $c21 = psi$ two positive equilibria merge if and only if (2.11) holds.
    model: holling2
    sample: {c12: [1.001, 8], c1: [0.05, 20]}
    where: {c21: *psi, mid: (c1 + c12*c21 - 1) / (2*c1)}
    given: 0.001 < c21 < 0.9999
    across: c21
    then: (n_above - n_below == 2) == (0 < mid < 1)
  - place: Theorem 2.4 (2), basins
    says: >-
      There, orbits on one side of a separatrix through that point end at it, and those on the
      other end at $E2$. Tested at one point of the curve, by integration.
    model: holling2
    sample: {c12: 2, c21: 0.5, c1: 4, u1: [0.01, 1.5], u2: [0.01, 1.5]}
    points: 200
    where: {X: (c1 + c12*c21 - 1) / (2*c1), Y: 1 - c21*X}
    then: >-
      abs(x_end - X) + abs(y_end - Y) < 0.001 and not (u1 < X and u2 > Y)
      or abs(x_end) + abs(y_end - 1) < 0.001 and not (u1 > X and u2 < Y)
  - {<<: *two_one, place: Theorem 2.4 (3), says: "For $psi < c21 < 1 < c12 < 1 + c1$, (2.11) gives a stable and an unstable equilibrium beside a stable $E2$.", given: 1 < c12 < 1 + c1 and psi < c21 < 1, then: (outcome == coexistence_or_2_wins and n_interior == 2) == (0 < mid < 1) and (n_interior < 2 or sink2)}
  - {<<: *two_one, place: Theorem 2.4 (4), says: "For $psi < c21 < 1$ and $c12 > 1 + c1$, $E2$ is stable.", given: c12 > 1 + c1 and psi < c21 < 1, then: outcome == species_2_wins and n_interior == 0}
  - {<<: *two_one, place: Theorem 2.4 (5), says: "For $c21 < 1 < c12$, there is no positive equilibrium unless the printed ratio is between 0 and 1.", given: c21 < 1 < c12 and not 0 < (1 + c1 - c12*c21)/(2*c1) < 1, then: n_interior == 0}
  - place: (2.17)
    says: The equilibria solve the printed quartic.
    model: holling2
    symbols: [c12, c21, c1, c2]
    polynomial: -c1^2*c2*u1^4 + 2*c1*c2*(c1 - 1)*u1^3 + (2*c1*c2 - c1*(c2 - 1)*c12 - c2*(c1 - 1)^2)*u1^2 + ((c1 - 1)*(c2 - 1)*c12 - 2*(c1 - 1)*c2 - c12^2*c21)*u1 + (c2 + c12)*(c12 - 1)
  - place: (2.19)
    says: In the symmetric case they solve the printed quartic.
    model: holling2
    symbols: [c, ĉ]
    where: {c1: c, c2: c, c12: ĉ, c21: ĉ}
    polynomial: -c^3*u1^4 + 2*c^2*(c - 1)*u1^3 + (2*c^2 - c*(c - 1)*ĉ - c*(c - 1)^2)*u1^2 + (ĉ*(c - 1)^2 - 2*(c - 1)*c - ĉ^3)*u1 + (c + ĉ)*(ĉ - 1)
  - place: Lemma 2.2
    says: The printed curves are the two nullclines, and each is the inverse of the other.
    model: holling2
    symbols: [c, ĉ, beyond]
    where:
      c1: c
      c2: c
      c12: ĉ
      c21: ĉ
      f1: -c/ĉ*(u1 - (c - 1)/(2*c))^2 + (c + 1)^2/(4*c*ĉ)
      f2: (c - 1 + sqrt((c + 1)^2 - 4*c*ĉ*u1)) / (2*c)
      start: (c - 1)/(2*c) + beyond
    equal: ["at(rate1, u2, f1)", 0]
    also: [["at(rate2, u2, f2)", 0], ["at(f2, u1, at(f1, u1, start))", start], ["at(f1, u1, f2)", u1]]
  - place: Lemma 2.2, (2.20)
    says: One of the two equilibria on the diagonal is positive, and the other negative.
    sample: {c: [0.01, 30], ĉ: [0.01, 5]}
    where: {mid: (c - ĉ - 1) / (2*c), half: sqrt((c - ĉ - 1)^2 + 4*c) / (2*c)}
    then: mid - half < 0 < mid + half
  - {<<: *two_symmetric, place: Theorem 2.5 (1), says: For $ĉ < 1$ the diagonal point (2.20) attracts everything., given: c12 < 1, then: outcome == coexistence and n_interior == 1 and abs(x1 - diagonal) + abs(y1 - diagonal) < 1e-9}
  - {<<: *two_symmetric, place: Theorem 2.5 (2a), says: For $ĉ > 1$ and c below c* the diagonal point is a saddle., given: c12 > 1 and c1 < cstar, then: outcome == priority_effect and n_interior == 1 and saddles == 1}
  - {<<: *two_symmetric, place: Theorem 2.5 (2b), says: "For c above c* it is stable, between the two saddles (2.21).", given: c12 > 1 and c1 > cstar, then: outcome == coexistence_or_either_wins and saddles == 2 and abs(x3 - outer) < 1e-7}
  - {<<: *two_symmetric, place: Threshold (2.22), says: Two equilibria branch off at c*., sample: {c12: [1.001, 10]}, where: {c1: c12 - 1 + 2*sqrt(c12*(c12 - 1))}, across: c1, step: 1e-5, then: n_below == 1 and n_above == 3}
  - place: (2.23)
    says: In the asymmetric case the equilibria solve the printed quartic.
    model: holling2
    symbols: [c, ĉ]
    where: {c1: c, c2: 1/c, c12: ĉ, c21: 1/ĉ}
    polynomial: -c*u1^4 + 2*(c - 1)*u1^3 + (2 - (1 - c)*ĉ - (c - 1)^2/c)*u1^2 + (ĉ - (c - 1)*(1/c - 1)*ĉ - 2*(c - 1)/c)*u1 + (1/c + ĉ)*(ĉ - 1)
    slip: "It is a special case of (2.17), which is right and has the other sign on two terms:"
  - {<<: *two_opposed, place: Theorem 2.6, says: "One value c** divides the two regimes: raising c only removes equilibria if $ĉ < 1$, and only adds them if $ĉ > 1$.", sample: {c12: [0.1, 10], c1: [0.005, 200]}, across: c1, step: 0.2, then: "if(c12 < 1, n_above <= n_below, n_above >= n_below)"}
  - {<<: *two_opposed, place: Theorem 2.6 (1a), says: For $ĉ < 1$ and small c there is coexistence or species 1 wins., sample: {c12: [0.2, 0.999], c1: [0.0001, 0.01]}, then: outcome == coexistence_or_1_wins and n_interior == 2}
  - {<<: *two_opposed, place: Theorem 2.6 (1b), says: For $ĉ < 1$ and large c species 1 wins., sample: {c12: [0.2, 0.999], c1: [100, 10000]}, then: outcome == species_1_wins and n_interior == 0}
  - {<<: *two_opposed, place: Theorem 2.6 (2a), says: For $ĉ > 1$ and small c species 2 wins., sample: {c12: [1.001, 5], c1: [0.0001, 0.01]}, then: outcome == species_2_wins and n_interior == 0}
  - <<: *two_opposed
    place: Theorem 2.6 (2b)
    says: For $ĉ > 1$ and c below c** there is coexistence or species 2 wins.
    sample: {c12: [1.001, 5], c1: [0.0001, 0.01]}
    then: outcome == coexistence_or_2_wins and n_interior == 2
    slip: The range of item (2a) is repeated; item (1) has both ranges.
    corrected: {says: This holds for c above c**., sample: {c1: [100, 10000]}}
  - place: After (2.24)
    says: The nullcline of species 1 peaks at $u2 = (c1 + 1)^2/(4*c1)$.
    symbols: [c1, c12]
    where: {u: (c1 - 1)/(2*c1), peak: (c1 + 1)^2/(4*c1)}
    equal: [(1 - u)*(1 + c1*u)/c12, peak]
    slip: Lemma 2.2 has the missing factor.
    corrected: {says: The peak is $(c1 + 1)^2/(4*c1*c12)$., where: {peak: (c1 + 1)^2/(4*c1*c12)}}

  - place: Rescaling before (3.4), strengths
    says: Putting $c_ij = a_ij*r_j/(r_i*a_ii)$ gives the competition terms of (3.4).
    symbols: [x2, a11, a22, a12, r1, r2]
    where: {u2: a22*x2/r2, c12: a12*r2/(r1*a11)}
    equal: [a12*x2, r1*c12*u2]
    slip: The rescaling before (2.4) has the right subscripts.
    corrected: {says: $c_ij = a_ij*r_j/(r_i*a_jj)$., where: {c12: a12*r2/(r1*a22)}}
  - place: Rescaling before (3.4), defence
    says: Putting $u_i = a_ii*x_i/r_i$ and $g_i = a_i/a_ii$ turns (3.3) into (3.4).
    symbols: [x1, a1, a11, r1]
    where: {u1: a11*x1/r1, g1: a1/a11}
    equal: [1 + a1*x1^2, 1 + g1*u1^2]
    follows: Rescaling before (2.4)
    corrected: {says: $g_i = a_i*(r_i/a_ii)^2$., where: {g1: a1*(r1/a11)^2}}
  - {<<: *invariance, place: "Theorem 3.1 (1), (3)", model: holling4, symbols: [r1, r2, c12, c21, g1, g2]}
  - {<<: *bounded, place: Theorem 3.1 (2), model: holling4, sample: {<<: [*four_ranges, *states]}}
  - {<<: *four, place: Theorem 3.2 (1), says: The origin is unstable., points: 100, then: not origin_stable}
  - {<<: *four, place: Theorem 3.2 (2), says: "Species i alone is stable if $c_ji > 1$, and unstable if $c_ji < 1$.", then: stable_1 == (c21 > 1) and stable_2 == (c12 > 1)}
  - {<<: *four_one, place: Theorem 3.3, says: Species 1 wins if $c12 < 1 < c21$., given: c12 < 1 < c21, then: outcome == species_1_wins and n_interior == 0}
  - {place: After (3.6), says: The equilibria with $g2 = 0$ solve the printed cubic., model: holling4, symbols: [c12, c21, g1], where: {r: 1 - c12, s: 1 - c12*c21}, polynomial: u1^3 - u1^2 + s/g1*u1 - r/g1}
  - place: Threshold (3.7)
    says: The cubic's Sturm sequence changes sign at the two printed values of $g1$, whose numerator begins $27*r^2 - 18*s*r - s^2$.
    symbols: [r, s, g, u]
    only: that its last member is 0 there
    example: {r: 0.05, s: 0.525}  # c12 = 0.95 and c21 = 0.5
    where:
      P: u^3 - u^2 + s/g*u - r/g
      R2: rem(diff(P, u), rem(P, diff(P, u), u), u)
      centre: (27*r^2 - 18*s*r - s^2) / (8*r)
      half: sqrt((r - s)*(9*r - s)^3) / (8*r)
    equal: ["at(R2, g, centre + half)", 0]
    also: [["at(R2, g, centre - half)", 0]]
    corrected: {says: "Those three terms have the opposite sign: $s^2 + 18*s*r - 27*r^2$.", where: *right_centre}
  - {<<: *four_one, place: Theorem 3.4, says: "With both strengths above 1, a saddle separates the two exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1}
  - <<: *four_one
    place: Theorem 3.5 (1)
    says: For $c21 < 1 < c12$ and $g1$ above g₁₋* of (3.7), there is coexistence or species 2 wins.
    given: c21 < 1 < c12 and g1 > centre - half
    then: outcome == coexistence_or_2_wins and n_interior == 2
    follows: Threshold (3.7)
    corrected: *sign_mended
  - <<: *four_one
    place: Theorem 3.5 (2)
    says: For $c21 < 1 < c12$ and $g1$ below g₁₋* of (3.7), species 2 wins.
    given: c21 < 1 < c12 and g1 < centre - half
    then: outcome == species_2_wins and n_interior == 0
    follows: Threshold (3.7)
    corrected: *sign_mended
  - <<: *four_one
    place: Theorem 3.6
    says: With both strengths below 1, there are two coexistence states if the values (3.7) are real and $g1$ is between them, and otherwise one.
    sample: {c12: [0.8, 0.999], c21: [0.01, 0.999], g1: [0.1, 50]}
    given: c12 < 1 and c21 < 1
    then: outcome == if((r - s)*(9*r - s) > 0 and centre - half < g1 < centre + half, two_coexistence_states, coexistence)
    follows: Threshold (3.7)
    corrected: *sign_mended
  - place: (3.10)
    says: The equilibria solve the printed polynomial of degree 9.
    model: holling4
    symbols: [c12, c21, g1, g2]
    polynomial: g1^3*g2*u1^9 - 3*g1^3*g2*u1^8 + 3*g1^2*g2*(1 + g1)*u1^7 + g1^2*g2*(c12 - g1 - 9)*u1^6 + g1*g2*(g1*(9 - 2*c12) + 3)*u1^5 + g1*g2*(g1*c12 - 3*g1 + 2*c12 - 9)*u1^4 + (c12*g1*(c12 - 4*g2) + g2*(9*g1 + 1))*u1^3 + (c12*(g2*(1 + 2*g1) - g1*c12) - 3*g2*(g1 + 1))*u1^2 + (c12^2*(1 - c12*c21) + g2*(3 - 2*c12))*u1 + (c12 - 1)*(c12^2 + g2)
  - place: (3.11)
    says: In the symmetric case it is the printed cubic, reading c as g, times the printed sextic.
    model: holling4
    symbols: [g, ĉ]
    where: {g1: g, g2: g, c12: ĉ, c21: ĉ, second: g^2*(2 - ĉ + g*ĉ^2 - ĉ + 1)}
    polynomial: (g*u1^3 - g*u1^2 + (1 + ĉ)*u1 - 1)*(g^3*u1^6 - 2*g^3*u1^5 + (g^3 + g^2*(2 - ĉ))*u1^4 - 2*g^2*(2 - ĉ)*u1^3 + second*u1^2 + (-g*ĉ^2 + 2*g*ĉ - 2*g)*u1 + g + ĉ^2 - g*ĉ - ĉ^3)
    slip: Two brackets are misplaced; the product is a special case of (3.10), which is right.
    corrected: {says: The sextic's coefficient of $u1^2$ is $g^2*(2 - ĉ) + g*(ĉ^2 - ĉ + 1)$., where: {second: g^2*(2 - ĉ) + g*(ĉ^2 - ĉ + 1)}}
  - <<: *four_symmetric
    place: Table 3.1, first row
    says: For $ĉ < 1$ there is one coexistence state below g₊** and above g***.
    given: 8/9 < c12 < 1 and (g1 < upper or g1 > top and g1 > upper)
    then: outcome == coexistence
    slip: Theorem 3.7, which the row sums up, has the other subscript.
    corrected: {says: The first range ends at g₋**., given: 8/9 < c12 < 1 and (g1 < lower or g1 > top and g1 > upper)}
  - place: Table 3.1, second row
    says: The first range of multistability runs from g₊** up to g₋**.
    sample: {c12: [0.889, 0.9999]}
    where: *symmetric_g
    given: 8/9 < c12 < 1
    then: upper < lower
    slip: Theorem 3.8 (1), which the row sums up, has the ends in order.
    corrected: {says: It runs from g₋** up to g₊**., then: lower < upper}
  - {<<: *four_symmetric, place: Theorem 3.7 (1), says: For $ĉ < 8/9$ one coexistence state attracts everything., sample: {c12: [0.01, 0.99], g1: [0.01, 1000]}, given: c12 < 8/9, then: outcome == coexistence and n_interior == 1}
  - {<<: *four_symmetric, place: Theorem 3.7 (2), says: So it does for $8/9 < ĉ < 1$ and g below g₋**., given: 8/9 < c12 < 1 and g1 < lower, then: outcome == coexistence and n_interior == 1}
  - {<<: *four_symmetric, place: Threshold (3.12), says: Two equilibria appear at g₋**., sample: {c12: [0.89, 0.999]}, where: {<<: *symmetric_g, g1: lower}, across: g1, step: 1e-5, then: n_below == 1 and n_above == 3}
  - {<<: *four_symmetric, place: Theorem 3.8 (1), says: "For $8/9 < ĉ < 1$ and g between g₋** and g₊**, two coexistence states flank a saddle.", given: 8/9 < c12 < 1 and lower < g1 < upper, then: outcome == two_coexistence_states and saddles == 1}
  - {<<: *four_symmetric, place: Threshold (3.13), says: The equilibria change at g₊**., sample: {c12: [0.89, 30]}, where: {<<: *symmetric_g, g1: upper}, across: g1, step: 1e-5, then: changes}
  - <<: *four_symmetric
    place: Theorem 3.8 (2), lower bound
    says: For $8/9 < ĉ < 1$ the range with three coexistence states begins at g₊* of (3.14), which must then be real.
    sample: {c12: [0.889, 0.9999], g1: [1, 30]}
    given: 8/9 < c12 < 1
    then: c12*(c12 - 8)^3 >= 0
    slip: Section 3.5.3 begins this range at the curve with two stars.
    corrected:
      says: Where there is such a range, it runs from g₊** to g***. The next row says where that is.
      given: 0.89613 < c12 < 1
      then: (outcome == three_coexistence_states) == (upper < g1 < top)
  - <<: *four_symmetric
    place: Theorem 3.8 (2), with g₊** as the bound
    says: For $8/9 < ĉ < 1$ and g between g₊** and g***, there are three coexistence states and two saddles.
    sample: {c12: [0.889, 0.9999], g1: [1, 30]}
    given: 8/9 < c12 < 1 and upper < g1 < top and abs(c12 - 0.89612) > 1e-5
    then: outcome == three_coexistence_states and saddles == 2
    corrected:
      says: This holds only for $ĉ > 0.89612$, where the two curves touch. To the left there is one state, which section 3.5.3 allows for.
      then: if(c12 > 0.89612, outcome == three_coexistence_states and saddles == 2, outcome == coexistence)
  - {<<: *four_symmetric, place: "Threshold (3.14), g***", says: Two pairs of equilibria vanish at g***. Tested for $0.91 < ĉ < 1$., sample: {c12: [0.91, 0.999]}, where: {<<: *symmetric_g, g1: top}, across: g1, step: 1e-5, then: n_below == 5 and n_above == 1}
  - {<<: *four_symmetric, ours: true, place: "Threshold (3.14), g±*", says: "The values g±* are real for $ĉ > 8$, and two unstable equilibria come or go there.", sample: {c12: [8.5, 40], side: [-1, 1]}, where: {g1: "(c12^2 + 20*c12 - 8 + if(side > 0, 1, -1)*sqrt(c12*(c12 - 8)^3)) / 8"}, across: g1, then: abs(n_above - n_below) == 2}
  - {<<: *four_symmetric, place: Theorem 3.9, says: For $ĉ > 1$ and g below g₊** the outcome is a priority effect., sample: {c12: [1.001, 40], g1: [0.1, 1000]}, given: c12 > 1 and g1 < upper, then: outcome == priority_effect and saddles >= 1}
  - {<<: *four_symmetric, place: Theorem 3.10, says: For $ĉ > 1$ and g above g₊** there is coexistence or either species wins., sample: {c12: [1.001, 40], g1: [1, 1000]}, given: c12 > 1 and g1 > upper, then: outcome == coexistence_or_either_wins and saddles >= 2}
  - place: Figure 3.4
    says: The nullcline of species 1 falls throughout for $g1 < 3$, and has a rising part for $g1 > 3$.
    sample: {g1: [0.1, 10], u: [0.01, 1]}
    where: {slope: -3*g1*u^2 + 2*g1*u - 1, steepest: -3*g1/9 + 2*g1/3 - 1}
    then: if(g1 < 3, slope < 0, steepest > 0)

  - place: Theorem 4.1
    says: The positive solutions are bounded.
    model: sessile
    sample: {<<: *sessile_ranges, u1: [0.01, 2000], u2: [0.01, 2000]}
    where: {box1: (r1/c11)^2, box2: (r2/c22)^2}
    then: (u1 < box1 or rate1 < 0) and (u2 < box2 or rate2 < 0)
  - place: Before (4.14)
    says: The equilibria of (4.12) solve the printed quadratic.
    model: sessile_mobile
    symbols: [c12, c21, b2]
    polynomial: -c12*c21^2*u1^2 + (2*c12*c21 - b2^2)*u1 + (c12 - b2^2)
    slip: "The roots (4.14) are those of the right quadratic:"
  - place: (4.14)
    says: The nullclines meet at the two printed roots.
    symbols: [c12, c21, b2, w]
    where:
      between: (1 - w)/c12 - (c21*w - 1)^2/b2^2
      mid: (2*c12*c21 - b2^2) / (2*c12*c21^2)
      half: b2*sqrt(4*c12*c21*(c21 - 1) + b2^2) / (2*c12*c21^2)
    equal: ["at(between, w, mid + half)", 0]
    also: [["at(between, w, mid - half)", 0]]
  - {<<: *mobile, place: Threshold (4.15), says: Two equilibria appear at $c21 = psi$., sample: {c12: [0.01, 5], b2: [0.1, 1.5]}, where: {c21: *mobile_psi}, given: c12 > 1.001*b2^2, across: c21, then: n_below == 0 and n_above == 2}
  - {place: (4.13), says: "The species rest alone at $(1, 0)$ and $(0, 1/b2^2)$.", model: sessile_mobile, symbols: [b2, c12, c21, r1, r2], equal: ["at(at(rate2, u1, 0), u2, 1/b2^2)", 0], also: [["at(at(rate1, u2, 0), u1, 1)", 0]]}
  - {place: Lemma 4.1, says: $psi$ is unimodal., only: "that it rises throughout, so that it has neither a dip nor a peak", sample: {c12: [0.01, 30], b2: [0.1, 1.5], more: [1.01, 10]}, where: {psi: *mobile_psi, later: (more*c12 + sqrt(more*c12*(more*c12 - b2^2))) / (2*more*c12)}, given: c12 > b2^2, then: later > psi}
  - {place: Lemma 4.1 (1), says: "$psi(1) = (1 + sqrt(1 - b2^2))/2$, and $psi$ tends to 1.", symbols: [b2, c12], where: {psi: *mobile_psi}, equal: ["at(psi, c12, 1)", (1 + sqrt(1 - b2^2))/2], also: [["lim(psi, c12)", 1]]}
  - place: Lemma 4.1 (2)
    says: $psi$ is defined for every $ĉ12 >= 1$.
    sample: {c12: [0.01, 3], b2: [0.1, 1.5]}
    given: c12 > 1
    then: c12*(c12 - b2^2) >= 0
    implicit: *small_b2
    corrected: {says: This holds for $b2 <= 1$., given: c12 > 1 and b2 <= 1}
  - {<<: *mobile, place: Theorem 4.2 (1a), says: There is no positive equilibrium if $D < 0$., given: 4*c12*c21*(c21 - 1) + b2^2 < 0, then: n_interior == 0}
  - {<<: *mobile, place: Theorem 4.2 (1b), says: There is none if $1/c21 < 1$ and $1/ĉ12 > 1/b2^2$., given: 1/c21 < 1 and 1/c12 > 1/b2^2, then: n_interior == 0}
  - <<: *mobile
    place: Theorem 4.2 (1b), alternative formulation
    says: There is none if $ĉ12 < 1 < c21$.
    given: c12 < 1 < c21 and b2 <= 1
    then: n_interior == 0
    corrected: {says: &first_form "The first formulation, with $ĉ12 < b2^2$, holds.", given: c12 < b2^2 and c21 > 1}
  - <<: *mobile
    place: Theorem 4.2 (2a)
    says: There is one if $1/ĉ12 < 1 < b2^2$ and $1/c21 < 1$.
    given: 1/c12 < 1 < b2^2 and 1/c21 < 1
    then: n_interior == 1
    slip: Items (1b) and (2b) compare $1/ĉ12$ with $1/b2^2$.
    corrected: {says: This holds for $1/ĉ12 < 1/b2^2$., given: 1/c12 < 1/b2^2 and 1/c21 < 1}
  - <<: *mobile
    place: Theorem 4.2 (2a), alternative formulation
    says: There is one if both strengths exceed 1.
    given: c12 > 1 and c21 > 1
    then: n_interior == 1
    implicit: *small_b2
    corrected: &for_small_b2 {says: This holds for $b2 <= 1$., given: c12 > 1 and c21 > 1 and b2 <= 1}
  - {<<: *mobile, place: Theorem 4.2 (2b), says: There is one if $1/ĉ12 > 1/b2^2$ and $1/c21 > 1$., given: 1/c12 > 1/b2^2 and 1/c21 > 1, then: n_interior == 1}
  - <<: *mobile
    place: Theorem 4.2 (2b), alternative formulation
    says: There is one if both strengths are below 1.
    given: c12 < 1 and c21 < 1 and b2 <= 1
    then: n_interior == 1
    follows: Theorem 4.2 (1b), alternative formulation
    corrected: {says: *first_form, given: c12 < b2^2 and c21 < 1}
  - {<<: *mobile, place: Theorem 4.2 (3), says: There are two if $ĉ12 > 1$ and $psi < c21 < 1$., given: c12 > 1 and psi < c21 < 1, then: n_interior == 2}
  - {<<: *mobile, place: Theorem 4.3 (1), says: The origin is unstable., points: 100, then: not origin_stable}
  - <<: *mobile
    place: Theorem 4.3 (2)
    says: With both strengths above 1, a saddle separates the two exclusion states.
    given: c12 > 1 and c21 > 1
    then: outcome == priority_effect and saddles == 1
    implicit: *small_b2
    corrected: *for_small_b2
  - <<: *mobile
    place: Theorem 4.3 (3)
    says: Species 1 wins if and only if $ĉ12 < 1 < c21$.
    given: b2 <= 1
    then: (outcome == species_1_wins) == (c12 < 1 < c21)
    corrected:
      says: "The boundary is $ĉ12 = b2^2$, as in the first formulations of Theorem 4.2."
      given: b2 > 0
      then: (outcome == species_1_wins) == (c12 < b2^2 and c21 > 1)
  - <<: *mobile
    place: Theorem 4.3 (4)
    says: Coexistence is global if and only if both strengths are below 1.
    given: b2 <= 1
    then: (outcome == coexistence) == (c12 < 1 and c21 < 1)
    corrected: {says: This holds with $ĉ12 < b2^2$., given: b2 > 0, then: (outcome == coexistence) == (c12 < b2^2 and c21 < 1)}
  - <<: *mobile
    place: Theorem 4.3 (5a)
    says: For $c21 < 1 < ĉ12$, there is coexistence or species 2 wins if and only if $c21 > psi$. Tested where $psi$ is real; see Lemma 4.1 (2).
    given: c21 < 1 < c12 and c12 > b2^2
    then: (outcome == coexistence_or_2_wins) == (psi < c21)
  - {<<: *mobile, place: Theorem 4.3 (5b), says: "There, species 2 wins if and only if $c21 < psi$.", given: c21 < 1 < c12 and c12 > b2^2, then: (outcome == species_2_wins) == (c21 < psi)}
  - <<: *mobile
    place: Theorem 4.3 (2), (4), the roots' labels
    says: The saddle of item (2) is the plus root of (4.14), and the attractor of item (4) the minus root.
    where:
      mid: (2*c12*c21 - b2^2) / (2*c12*c21^2)
      half: if(c21 > 1, 1, -1) * b2*sqrt(4*c12*c21*(c21 - 1) + b2^2) / (2*c12*c21^2)
    given: b2 <= 1 and (c12 > 1 and c21 > 1 or c12 < b2^2 and c21 < 1)
    then: abs(x1/(mid + half) - 1) < 1e-6
    slip: The proof of item (2) has the minus root, and item (5a) has the plus root as the attractor.
    corrected: {says: The labels are exchanged., then: abs(x1/(mid - half) - 1) < 1e-6}
  - place: (4.19)
    says: Putting $x_i = z_i^2$, halving the growth rates, $c_ii = b_i*a_ii$ and $c_ij = d_i*a_ij/2$ turns (4.4) into (4.20).
    symbols: [z1, z2, R, b, a11, d, a12]
    where: {c11: b*a11}
    equal: [R*z1^2 - b*a11*z1^3 - d*a12*z1*z2, 2*z1*(R/2*z1 - c11*z1^2 - d*a12/2*z2)]
    corrected: {says: "This coefficient is halved too: $c_ii = b_i*a_ii/2$. System (4.20) and its results are not affected.", where: {c11: b*a11/2}}
  - place: (4.21)
    says: The equilibria of (4.20) solve the printed cubic.
    model: sessile
    symbols: [r1, r2, c11, c22, c12, c21]
    where: {z1: u1}
    polynomial: c22*c11^2*z1^3 - 2*c22*c11*r1*z1^2 + (c11*c12*r2 + c22*r1^2)*z1 + c12*(c12*c21 - r1*r2)
  - {<<: *caption, place: "Figure 4.3, left", says: The caption's values meet (4.25)., sample: {r1: 0.8, r2: 0.6, c12: 1.2, c21: 0.95, c11: 0.47, c22: 0.74}, then: q < 1 and n_interior == 0}
  - <<: *caption
    place: Figure 4.3, centre
    says: The caption's values meet (4.26) and (4.27), and give competitive exclusion.
    sample: {r1: 1, r2: 1, c12: 1.51, c21: 0.52, c11: 0.66, c22: 1.24}
    then: q > 9 and outcome == priority_effect
    slip: Theorems 4.5 (2) and 4.7 (3) cite (4.29) for this case.
    corrected: {says: They meet (4.26) and (4.29)., then: 1 < q < 9 and outcome == priority_effect}
  - {<<: *caption, place: "Figure 4.3, right", says: The caption's values give three attractors., sample: {r1: 1, r2: 1, c12: 0.28, c21: 0.13, c11: 0.47, c22: 0.74}, then: outcome == coexistence_or_either_wins}
  - {<<: *sturm, place: (4.22), says: The printed form is the derivative of the cubic., equal: ["diff(P, z)", 3*c1^2*c2*z^2 - 4*c1*c2*r1*z + c1*c12*r2 + c2*r1^2]}
  - {<<: *sturm, place: (4.23), says: The printed form is the first remainder of its Sturm sequence., equal: [R1, -(2*r2*c1*c12/3 - 2*c2*r1^2/9)*z - (9*c1*c12^2*c21 - 7*c1*c12*r1*r2 + 2*c2*r1^3)/(9*c1)]}
  - {<<: *sturm, place: (4.24), says: The printed form is the second remainder., equal: ["-rem(diff(P, z), R1, z)", -9*c1*c12^2*(4*c1^2*c12*r2^3 + 27*c1*c12^2*c2*c21^2 - 18*c1*c12*c2*c21*r1*r2 - c1*c2*r1^2*r2^2 + 4*c2^2*c21*r1^3) / (4*(3*c1*c12*r2 - c2*r1^2)^2)]}
  - {<<: *sessile, place: Theorem 4.4, says: There is no positive equilibrium if $c12*c21 > r1*r2$., given: q < 1, then: n_interior == 0}
  - {<<: *sessile, place: Theorem 4.5 (1), says: "Under (4.27), the lines (4.28) rise, with three equilibria between them and one outside.", given: q > 9, then: "slope > fan and n_interior == if(slope - fan < c22/c11 < slope + fan, 3, 1)"}
  - {<<: *sessile, place: Threshold (4.28), says: Two equilibria come or go on each line., sample: {<<: *sessile_ranges, side: [-1, 1]}, where: {<<: *sessile_terms, c22: "c11*(slope + if(side > 0, fan, -fan))"}, given: 9.5 < q < 1000, across: c22, then: abs(n_above - n_below) == 2}
  - {<<: *sessile, place: "Theorems 4.5 (2), 4.6 (2)", says: Under (4.26) and (4.29) there is one positive equilibrium., given: 1 < q < 9, then: n_interior == 1}
  - {<<: *sessile, place: Theorem 4.6 (1), says: "Under (4.27) and (4.30), there are three equilibria between the curves (4.31) and one outside.", given: q > 9 and 2/9 < c12/unit < 1/4, then: "n_interior == if(middle - width < c21 < middle + width, 3, 1)"}
  - {<<: *sessile, place: Threshold (4.31), says: Two equilibria come or go on each curve., sample: {<<: *sessile_ranges, side: [-1, 1]}, where: {<<: *sessile_terms, c21: "middle + if(side > 0, width, -width)"}, given: c21 > 0.001 and 0.01 < c12/unit < 0.33, across: c21, then: abs(n_above - n_below) == 2}
  - {<<: *sessile, place: Theorem 4.7 (1), says: The origin is unstable and each species alone is stable., points: 100, then: stable_1 and stable_2 and not origin_stable}
  - {<<: *sessile, place: Theorem 4.7 (2), says: Under (4.25) the outcome is a priority effect with no positive equilibrium., given: q < 1, then: outcome == priority_effect and n_interior == 0}
  - {<<: *sessile, place: Theorem 4.7 (3), says: "Under (4.29), with (4.26) as assumed since Theorem 4.4, there is a single positive equilibrium, which is unstable.", given: 1 < q < 9, then: n_interior == 1 and outcome == priority_effect}
  - <<: *sessile
    place: Theorem 4.7 (4)
    says: (4.27) and (4.30) give three positive equilibria, of which the middle one is stable.
    given: q > 9 and 2/9 < c12/unit < 1/4
    then: outcome == coexistence_or_either_wins and n_interior == 3 and sink2
    implicit: These are the three equilibria of Theorem 4.6 (1a).
    corrected: {says: This holds between the curves (4.31)., given: q > 9 and 2/9 < c12/unit < 1/4 and middle - width < c21 < middle + width}
  - <<: *sessile
    ours: true
    place: Theorem 4.7 (4), the whole region
    says: As Theorems 4.5 (1b) and 4.6 (2) imply, (4.30) is not needed. That outcome holds exactly where $c12 < c22*r1^2/(3*c11*r2)$ and $c21$ is between the curves (4.31).
    then: (outcome == coexistence_or_either_wins and n_interior == 3) == (c12 < unit/3 and middle - width < c21 < middle + width)
  - {<<: *sessile, place: "Figure 4.5, inside", says: "There are three equilibria between the axes, the upper curve (4.31) and the line $c12 = c22*r1^2/(4*c11*r2)$.", given: c12 < unit/4 and c21 < middle + width, then: n_interior == 3}
  - <<: *sessile
    place: Figure 4.5, outside
    says: Outside that region there is at most one.
    given: c12 > unit/4 or c21 > middle + width
    then: n_interior <= 1
    corrected:
      says: A narrow tip with three reaches beyond the line, between the curves (4.31), to their cusp at $c12 = c22*r1^2/(3*c11*r2)$.
      given: c12 > unit/3 or c21 > middle + width or c21 < middle - width
  - <<: *nullcline
    place: After (4.33), place of the peak
    says: The sessile nullcline peaks at $x1 = (r1/(b1*a11))^2/4$. The test writes its root as a constant less a square that is 0 only there.
    where: {<<: *peak, root: sqrt(x)*(r - b*a11*sqrt(x))}
    equal: [root, r^2/(4*b*a11) - b*a11*(sqrt(x) - sqrt(top))^2]
    also: [[f*(d*a12)^2, root^2]]
  - <<: *nullcline
    place: After (4.33), height of the peak
    says: Its height there is $r1^4/(4^2*b1^2*a11^2*a12^2)$.
    equal: ["at(f, x, top)", r^4 / (4^2*b^2*a11^2*a12^2)]
    implicit: As in (4.32), $d1$ is taken into $a12$.
    corrected: {says: This holds for $d1 = 1$., where: {f: x / a12^2 * (r - b*a11*sqrt(x))^2}}

  - place: "5.2.1, lost time against grouping"
    says: With equal coefficients, lost time helps species 1 more than grouping. Wherever grouping lets it persist against a stronger rival, so does lost time.
    model: holling4
    sample: {<<: *strengths, g1: [0.1, 20]}
    where: {c1: g1, psi: *psi}
    given: c21 < 1 < c12
    then: outcome != coexistence_or_2_wins or (c21 > psi and c12 < 1 + g1)
  - place: "5.2.2, intraspecific coefficients"
    says: Larger intraspecific coefficients of both sessile species widen the region with three attractors, so it takes in points just beyond its border.
    model: sessile
    sample: {c12: [0.02, 0.3], c11: [1.5, 8], anywhere: [0.02, 0.5]}
    ties: {c22: c11}
    where: {c21: 1.001*(9*c12 - 2 + 2*sqrt((1 - 3*c12)^3)) / (27*c12^2)}
    then: outcome == coexistence_or_either_wins
    corrected:
      says: Only the ratio $c22/c11$ matters. Raising both by one factor changes no outcome.
      where: {c21: anywhere}
      versus: {c11: 1, c22: 1}
      then: sinks == sinks_versus
  - place: "5.2.2, the coefficient that is needed"
    says: In symmetric competition, three attractors need a larger coefficient under Holling II than under Holling IV.
    sample: {c12: [1.001, 30]}
    where: {cstar: c12 - 1 + 2*sqrt(c12*(c12 - 1)), gstar: (-3*c12^2 + 20*c12 - 8 + sqrt(c12*(9*c12 - 8)*(c12 + 8)^2)) / 8}
    given: c12 > 1
    then: cstar > gstar
    corrected: {says: "Holling II needs the smaller one, by the thresholds (2.22) and (3.13).", then: cstar < gstar}
