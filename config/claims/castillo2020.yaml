# A bounded competitive system has no cycles, so a sole stable equilibrium with no unstable one in
# the interior is globally stable. That is how "globally stable" is tested below.
templates:
  samples:
    - &strengths {c12: [0.01, 3], c21: [0.01, 3]}
    - &classical {model: classical, sample: {<<: *strengths, r1: [0.1, 5], r2: [0.1, 5]}}
    - &two {model: holling2, sample: {<<: *strengths, c1: [0.05, 20], c2: [0.05, 20], r1: [0.1, 5], r2: [0.1, 5]}}
    - &two_one
      model: holling2
      sample: {<<: *strengths, c1: [0.05, 20]}
      where: &psi
        psi: (1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12
        mid: (c1 + c12*c21 - 1) / (2*c1)
        gap: sqrt((c1 + c12*c21 - 1)^2 - 4*c1*(c12 - 1)) / (2*c1)
    - &two_symmetric
      model: holling2
      sample: {c12: [0.01, 5], c1: [0.05, 30]}
      ties: {c21: c12, c2: c1}
      where:
        cstar: c12 - 1 + 2*sqrt(c12*(c12 - 1))
        diagonal: (c1 - c12 - 1 + sqrt((c1 - c12 - 1)^2 + 4*c1)) / (2*c1)
        outer: (c1 + c12 - 1 + sqrt((c1 + c12 - 1)^2 - 4*(c12^2 + (c1 - 1)*c12 - c1))) / (2*c1)
    - &two_opposed {model: holling2, ties: {c21: 1 / c12, c2: 1 / c1}}
    - &four {model: holling4, sample: {<<: *strengths, g1: [0.1, 50], g2: [0.1, 50], r1: [0.1, 5], r2: [0.1, 5]}}
    - &four_one
      model: holling4
      sample: {<<: *strengths, g1: [0.1, 50]}
      where: &printed_g
        r: 1 - c12
        s: 1 - c12*c21
        centre: (27*r^2 - 18*s*r - s^2) / (8*r)
        half: sqrt((r - s)*(9*r - s)^3) / (8*r)
    - &right_centre {centre: (s^2 + 18*s*r - 27*r^2) / (8*r)}
    - &four_symmetric
      model: holling4
      sample: {c12: [0.889, 0.9999], g1: [0.01, 100]}
      ties: {c21: c12, g2: g1}
      where: &symmetric_g
        lower: (-3*c12^2 + 20*c12 - 8 - sqrt(c12*(9*c12 - 8)*(c12 + 8)^2)) / 8
        upper: (-3*c12^2 + 20*c12 - 8 + sqrt(c12*(9*c12 - 8)*(c12 + 8)^2)) / 8
        top: -(13*c12^2 + sqrt(-c12*(7*c12 - 8)^3) - 4*c12 - 8) / (8*(c12 - 1))
    - &mobile
      model: sessile_mobile
      sample: {<<: *strengths, b2: [0.1, 1.5]}
      where: {psi: (c12 + sqrt(c12*(c12 - b2^2))) / (2*c12)}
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

claims:
  - {<<: *classical, place: Theorem 1.1 (1), says: Species 1 wins if c12 < 1 < c21., given: c12 < 1 < c21, then: outcome == species_1_wins and n_interior == 0}
  - {<<: *classical, place: Theorem 1.1 (2), says: Species 2 wins if c21 < 1 < c12., given: c21 < 1 < c12, then: outcome == species_2_wins and n_interior == 0}
  - <<: *classical
    place: Theorem 1.1 (3)
    says: With both strengths below 1, the printed point E3 is globally stable.
    given: c12 < 1 and c21 < 1
    then: outcome == coexistence and n_interior == 1 and abs(x1 - (1 - c12)/(1 - c12*c21)) + abs(y1 - (1 - c21)/(1 - c12*c21)) < 1e-9
  - {<<: *classical, place: Theorem 1.1 (4), says: "With both strengths above 1, a saddle separates the two exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1}

  - place: Rescaling before (2.4)
    says: Putting u_i = a_ii x_i / r_i and c_i = a_i / a_ii turns (2.3) into (2.4).
    symbols: [x1, a1, a11, r1]
    where: {u1: a11*x1/r1, c1: a1/a11}
    equal: [1 + a1*x1, 1 + c1*u1]
    corrected: {says: c_i = a_i r_i / a_ii., where: {c1: a1*r1/a11}}
  - {<<: *two, place: Theorem 2.2 (1), says: The origin is unstable., points: 100, then: not origin_stable}
  - {<<: *two, place: Theorem 2.2 (2), says: Species i alone is stable exactly when c_ji > 1., then: stable_1 == (c21 > 1) and stable_2 == (c12 > 1)}
  - {place: (2.9), says: The equilibria with c2 = 0 solve the printed quadratic., model: holling2, symbols: [c12, c21, c1], polynomial: c1*u1^2 + (1 - c1 - c12*c21)*u1 + c12 - 1}
  - {<<: *two_one, place: Theorem 2.3 (1), says: Species 1 wins if and only if c12 ≤ 1 ≤ c21., then: (outcome == species_1_wins and n_interior == 0) == (c12 <= 1 <= c21)}
  - <<: *two_one
    place: Theorem 2.3 (2)
    says: Species 2 wins if and only if (2.6) holds.
    then: (outcome == species_2_wins) == ((1 - c1 - c12*c21)^2 < 4*c1*(c12 - 1))
    corrected:
      says: (2.6) is only sufficient. Species 2 wins if and only if c21 < 1 < c12 and either c21 < ψ or c12 ≥ 1 + c1.
      then: (outcome == species_2_wins) == (c21 < 1 < c12 and (c21 < psi or c12 >= 1 + c1))
  - {<<: *two_one, place: Theorem 2.3 (3), says: "With both strengths below 1, the point (2.7) is globally stable.", given: c12 < 1 and c21 < 1, then: outcome == coexistence and n_interior == 1 and abs(x1 - mid - gap) < 1e-9}
  - {<<: *two_one, place: Theorem 2.3 (4), says: "With both strengths above 1, the point (2.8) is a saddle between the exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1 and abs(x1 - mid + gap) < 1e-9}
  - {place: Lemma 2.1 (1), says: ψ(1) = 1 − c1., symbols: [c1], where: {c12: 1}, equal: [(1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12, 1 - c1]}
  - {place: Lemma 2.1 (2), says: "For c1 > 1, ψ is 0 at c12 = 1 + (c1 − 1)² / (4 c1).", symbols: [e], where: {c1: 1 + e, c12: 1 + (c1 - 1)^2/(4*c1)}, equal: [(1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12, 0]}
  - {place: Lemma 2.1 (3), says: "ψ has its maximum, 1, at c12 = 1 + c1.", sample: {c1: [0.05, 20], c12: [1, 30]}, where: {psi: (1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12, peak: (1 - c1 + 2*sqrt(c1*c1)) / (1 + c1)}, then: psi <= peak + 1e-12 and abs(peak - 1) < 1e-12}
  - {<<: *two_one, place: Theorem 2.4 (1), says: Below ψ species 2 wins., given: c12 > 1 and c21 < psi, then: outcome == species_2_wins and n_interior == 0}
  - place: Theorem 2.4 (2), threshold (2.10)
    says: On c21 = ψ two positive equilibria merge if and only if (2.11) holds.
    model: holling2
    sample: {c12: [1.001, 8], c1: [0.05, 20]}
    where: {c21: (1 - c1 + 2*sqrt(c1*(c12 - 1))) / c12, mid: (c1 + c12*c21 - 1) / (2*c1)}
    given: 0.001 < c21 < 0.9999
    across: c21
    then: (n_above - n_below == 2) == (0 < mid < 1)
  - {<<: *two_one, place: Theorem 2.4 (3), says: "Above ψ with 1 < c12 < 1 + c1, (2.11) gives a stable and an unstable equilibrium beside a stable E2.", given: 1 < c12 < 1 + c1 and psi < c21 < 1, then: (outcome == coexistence_or_2_wins and n_interior == 2 and sink2) == (0 < mid < 1)}
  - {<<: *two_one, place: Theorem 2.4 (4), says: "Above ψ with c12 > 1 + c1, E2 is stable and alone.", given: c12 > 1 + c1 and psi < c21 < 1, then: outcome == species_2_wins and n_interior == 0}
  - {<<: *two_one, place: Theorem 2.4 (5), says: No positive equilibrium exists if the printed ratio is outside (0 to 1)., given: c21 < 1 < c12 and not 0 < (1 + c1 - c12*c21)/(2*c1) < 1, then: n_interior == 0}
  - place: (2.17)
    says: The equilibria solve the printed quartic.
    model: holling2
    symbols: [c12, c21, c1, c2]
    polynomial: -c1^2*c2*u1^4 + 2*c1*c2*(c1 - 1)*u1^3 + (2*c1*c2 - c1*(c2 - 1)*c12 - c2*(c1 - 1)^2)*u1^2 + ((c1 - 1)*(c2 - 1)*c12 - 2*(c1 - 1)*c2 - c12^2*c21)*u1 + (c2 + c12)*(c12 - 1)
  - place: (2.19)
    says: The quartic in the symmetric case, with h for ĉ.
    model: holling2
    symbols: [c, h]
    where: {c1: c, c2: c, c12: h, c21: h}
    polynomial: -c^3*u1^4 + 2*c^2*(c - 1)*u1^3 + (2*c^2 - c*(c - 1)*h - c*(c - 1)^2)*u1^2 + (h*(c - 1)^2 - 2*(c - 1)*c - h^3)*u1 + (c + h)*(h - 1)
  - {<<: *two_symmetric, place: "Theorem 2.5 (1), Lemma 2.2", says: For ĉ < 1 the diagonal point (2.20) attracts everything., given: c12 < 1, then: outcome == coexistence and n_interior == 1 and abs(x1 - diagonal) + abs(y1 - diagonal) < 1e-9}
  - {<<: *two_symmetric, place: Theorem 2.5 (2a), says: For ĉ > 1 and c < c* the diagonal point is a saddle., given: c12 > 1 and c1 < cstar, then: outcome == priority_effect and n_interior == 1 and saddles == 1}
  - {<<: *two_symmetric, place: Theorem 2.5 (2b), says: "For c > c* it is stable, between the two saddles (2.21).", given: c12 > 1 and c1 > cstar, then: outcome == coexistence_or_either_wins and saddles == 2 and abs(x3 - outer) < 1e-7}
  - {<<: *two_symmetric, place: Threshold (2.22), says: Two equilibria branch off at c = c*., sample: {c12: [1.001, 10]}, where: {c1: c12 - 1 + 2*sqrt(c12*(c12 - 1))}, across: c1, step: 1e-5, then: n_below == 1 and n_above == 3}
  - place: (2.23)
    says: The quartic in the asymmetric case, with h for ĉ.
    model: holling2
    symbols: [c, h]
    where: {c1: c, c2: 1/c, c12: h, c21: 1/h}
    polynomial: -c*u1^4 + 2*(c - 1)*u1^3 + (2 - (1 - c)*h - (c - 1)^2/c)*u1^2 + (h - (c - 1)*(1/c - 1)*h - 2*(c - 1)/c)*u1 + (1/c + h)*(h - 1)
  - {<<: *two_opposed, place: Theorem 2.6, says: "One value c** divides the two regimes: raising c only removes equilibria if ĉ < 1, and only adds them if ĉ > 1.", sample: {c12: [0.1, 10], c1: [0.005, 200]}, across: c1, step: 0.2, then: "if(c12 < 1, n_above <= n_below, n_above >= n_below)"}
  - {<<: *two_opposed, place: Theorem 2.6 (1a), says: For ĉ < 1 and small c there is coexistence or species 1 wins., sample: {c12: [0.2, 0.999], c1: [0.0001, 0.01]}, then: outcome == coexistence_or_1_wins and n_interior == 2}
  - {<<: *two_opposed, place: Theorem 2.6 (1b), says: For ĉ < 1 and large c species 1 wins., sample: {c12: [0.2, 0.999], c1: [100, 10000]}, then: outcome == species_1_wins and n_interior == 0}
  - {<<: *two_opposed, place: Theorem 2.6 (2a), says: For ĉ > 1 and small c species 2 wins., sample: {c12: [1.001, 5], c1: [0.0001, 0.01]}, then: outcome == species_2_wins and n_interior == 0}
  - <<: *two_opposed
    place: Theorem 2.6 (2b)
    says: For ĉ > 1 and 0 < c < c** there is coexistence or species 2 wins.
    sample: {c12: [1.001, 5], c1: [0.0001, 0.01]}
    then: outcome == coexistence_or_2_wins and n_interior == 2
    corrected: {says: This holds for c > c**., sample: {c1: [100, 10000]}}
  - place: After (2.24)
    says: The nullcline of species 1 peaks at u2 = (c1 + 1)² / (4 c1).
    symbols: [c1, c12]
    where: {u: (c1 - 1)/(2*c1), peak: (c1 + 1)^2/(4*c1)}
    equal: [(1 - u)*(1 + c1*u)/c12, peak]
    corrected: {says: The peak is (c1 + 1)² / (4 c1 c12)., where: {peak: (c1 + 1)^2/(4*c1*c12)}}

  - place: Rescaling before (3.4)
    says: Putting u_i = a_ii x_i / r_i, c_ij = a_ij r_j / (r_i a_ii) and g_i = a_i / a_ii turns (3.3) into (3.4).
    symbols: [x1, x2, a1, a11, a22, a12, r1, r2]
    where: {u1: a11*x1/r1, u2: a22*x2/r2, g1: a1/a11, c12: a12*r2/(r1*a11)}
    equal: [a12*x2/(1 + a1*x1^2), r1*c12*u2/(1 + g1*u1^2)]
    corrected: {says: g_i = a_i (r_i / a_ii)² and c_ij = a_ij r_j / (r_i a_jj)., where: {g1: a1*(r1/a11)^2, c12: a12*r2/(r1*a22)}}
  - {<<: *four, place: Theorem 3.2 (1), says: The origin is unstable., points: 100, then: not origin_stable}
  - {<<: *four, place: Theorem 3.2 (2), says: Species i alone is stable exactly when c_ji > 1., then: stable_1 == (c21 > 1) and stable_2 == (c12 > 1)}
  - {<<: *four_one, place: Theorem 3.3, says: Species 1 wins if c12 < 1 < c21., given: c12 < 1 < c21, then: outcome == species_1_wins and n_interior == 0}
  - {<<: *four_one, place: Theorem 3.4, says: "With both strengths above 1, a saddle separates the two exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1}
  - place: Threshold (3.7)
    says: The number of equilibria changes at g1 = (27r² − 18sr − s² ± √…) / (8r).
    model: holling4
    sample: {c12: [0.9, 3], c21: [0.01, 0.999]}
    where: {<<: *printed_g, g1: "abs(max(centre - half, centre + half))"}
    given: (r - s)*(9*r - s) > 1e-6 and r != 0
    across: g1
    then: changes
    corrected: {says: The numerator begins s² + 18sr − 27r²., where: *right_centre}
  - <<: *four_one
    place: Theorem 3.5 (1)
    says: For c21 < 1 < c12 and g1 above g1−* of (3.7), there is coexistence or species 2 wins.
    given: c21 < 1 < c12 and g1 > centre - half
    then: outcome == coexistence_or_2_wins and n_interior == 2
    corrected: {says: This holds with the sign in (3.7) corrected., where: *right_centre}
  - <<: *four_one
    place: Theorem 3.5 (2)
    says: For c21 < 1 < c12 and g1 below g1−* of (3.7), species 2 wins.
    given: c21 < 1 < c12 and g1 < centre - half
    then: outcome == species_2_wins and n_interior == 0
    corrected: {says: This holds with the sign in (3.7) corrected., where: *right_centre}
  - <<: *four_one
    place: Theorem 3.6
    says: With both strengths below 1, there are two coexistence states if g1 is between the values (3.7), and otherwise one.
    sample: {c12: [0.8, 0.999], c21: [0.01, 0.999], g1: [0.1, 50]}
    then: outcome == if(centre - half < g1 < centre + half, two_coexistence_states, coexistence)
    corrected: {says: This holds with the sign in (3.7) corrected., where: *right_centre}
  - place: (3.10)
    says: The equilibria solve the printed polynomial of degree 9.
    model: holling4
    symbols: [c12, c21, g1, g2]
    polynomial: g1^3*g2*u1^9 - 3*g1^3*g2*u1^8 + 3*g1^2*g2*(1 + g1)*u1^7 + g1^2*g2*(c12 - g1 - 9)*u1^6 + g1*g2*(g1*(9 - 2*c12) + 3)*u1^5 + g1*g2*(g1*c12 - 3*g1 + 2*c12 - 9)*u1^4 + (c12*g1*(c12 - 4*g2) + g2*(9*g1 + 1))*u1^3 + (c12*(g2*(1 + 2*g1) - g1*c12) - 3*g2*(g1 + 1))*u1^2 + (c12^2*(1 - c12*c21) + g2*(3 - 2*c12))*u1 + (c12 - 1)*(c12^2 + g2)
  - place: (3.11)
    says: In the symmetric case it is the printed cubic, reading c as g, times the printed sextic; h stands for ĉ.
    model: holling4
    symbols: [g, h]
    where: {g1: g, g2: g, c12: h, c21: h, second: g^2*(2 - h + g*h^2 - h + 1)}
    polynomial: (g*u1^3 - g*u1^2 + (1 + h)*u1 - 1)*(g^3*u1^6 - 2*g^3*u1^5 + (g^3 + g^2*(2 - h))*u1^4 - 2*g^2*(2 - h)*u1^3 + second*u1^2 + (-g*h^2 + 2*g*h - 2*g)*u1 + g + h^2 - g*h - h^3)
    corrected: {says: The sextic's coefficient of u1² is g² (2 − ĉ) + g (ĉ² − ĉ + 1)., where: {second: g^2*(2 - h) + g*(h^2 - h + 1)}}
  - {<<: *four_symmetric, place: Theorem 3.7 (1), says: For ĉ < 8/9 one coexistence state attracts everything., sample: {c12: [0.01, 0.8888], g1: [0.01, 1000]}, then: outcome == coexistence and n_interior == 1}
  - {<<: *four_symmetric, place: Theorem 3.7 (2), says: So it does for 8/9 < ĉ < 1 and g < g−**., given: g1 < lower, then: outcome == coexistence and n_interior == 1}
  - {<<: *four_symmetric, place: Theorem 3.8 (1), says: Between g−** and g+** two coexistence states flank a saddle., given: lower < g1 < upper, then: outcome == two_coexistence_states and saddles == 1}
  - <<: *four_symmetric
    place: Theorem 3.8 (2)
    says: For 8/9 < ĉ < 1, g+* of (3.14) is a real number, and between it and g*** there are three coexistence states.
    where: {<<: *symmetric_g, bound: (c12^2 + 20*c12 - 8 + sqrt(c12*(c12 - 8)^3)) / 8}
    given: g1 < top
    then: if(g1 > bound, outcome == three_coexistence_states and saddles == 2, g1 <= bound and sinks < 3)
    corrected: {says: "g+* is complex for ĉ < 8. The lower bound is g+**, and ĉ must exceed 0.89612, where g*** meets g+**.", where: {bound: upper}, given: g1 < top and c12 > 0.89613}
  - {<<: *four_symmetric, place: Theorem 3.9, says: For ĉ > 1 and g < g+** the outcome is a priority effect., sample: {c12: [1.001, 40], g1: [0.1, 1000]}, given: g1 < upper, then: outcome == priority_effect and saddles >= 1}
  - <<: *four_symmetric
    place: Theorem 3.10
    says: For ĉ > 1 and g > g+** there is coexistence or either species wins.
    sample: {c12: [1.001, 40], g1: [1, 1000]}
    given: g1 > upper
    then: outcome == coexistence_or_either_wins
  - {<<: *four_symmetric, place: Threshold (3.12), says: The outcome changes at g−**., sample: {c12: [0.89, 0.999]}, where: {<<: *symmetric_g, g1: lower}, across: g1, step: 1e-5, then: n_below == 1 and n_above == 3}
  - {<<: *four_symmetric, place: Threshold (3.13), says: The equilibria change at g+**., sample: {c12: [0.89, 30]}, where: {<<: *symmetric_g, g1: upper}, across: g1, step: 1e-5, then: changes}
  - {<<: *four_symmetric, place: "Threshold (3.14), g±*", says: "For ĉ > 8, two unstable equilibria come or go at g±*.", sample: {c12: [8.5, 40], side: [-1, 1]}, where: {g1: "(c12^2 + 20*c12 - 8 + if(side > 0, 1, -1)*sqrt(c12*(c12 - 8)^3)) / 8"}, across: g1, then: abs(n_above - n_below) == 2}
  - {<<: *four_symmetric, place: "Threshold (3.14), g***", says: Two pairs of equilibria vanish at g***., sample: {c12: [0.91, 0.999]}, where: {<<: *symmetric_g, g1: top}, across: g1, step: 1e-5, then: n_below == 5 and n_above == 1}
  - <<: *four_symmetric
    place: Table 3.1, first row
    says: For ĉ < 1 there is one coexistence state below g+** and above g***.
    given: g1 < upper or g1 > top
    then: outcome == coexistence
    corrected: {says: The first range ends at g−**., given: g1 < lower or g1 > top}

  - place: Before (4.14)
    says: The equilibria of (4.12) solve the printed quadratic.
    model: sessile_mobile
    symbols: [c12, c21, b2]
    polynomial: -c12*c21^2*u1^2 + (2*c12*c21 - b2^2)*u1 + (c12 - b2^2)
  - {<<: *mobile, place: Threshold (4.15), says: Two equilibria appear at c21 = ψ., sample: {c12: [0.01, 5], b2: [0.1, 1.5]}, where: {c21: (c12 + sqrt(c12*(c12 - b2^2))) / (2*c12)}, given: c12 > 1.001*b2^2, across: c21, then: n_below == 0 and n_above == 2}
  - {place: Lemma 4.1 (1), says: ψ(1) = (1 + √(1 − b2²)) / 2., symbols: [b2], where: {c12: 1}, equal: [(c12 + sqrt(c12*(c12 - b2^2))) / (2*c12), (1 + sqrt(1 - b2^2))/2]}
  - {<<: *mobile, place: Theorem 4.2 (1a), says: There is no positive equilibrium if D < 0., given: 4*c12*c21*(c21 - 1) + b2^2 < 0, then: n_interior == 0}
  - {<<: *mobile, place: Theorem 4.2 (1b), says: There is none if ĉ12 < 1 < c21., given: c12 < 1 < c21, then: n_interior == 0, corrected: {says: &boundary "The boundary is ĉ12 = b2², not 1.", given: c12 < b2^2 and c21 > 1}}
  - {<<: *mobile, place: Theorem 4.2 (2a), says: There is one if both strengths exceed 1., given: c12 > 1 and c21 > 1, then: n_interior == 1, corrected: {says: *boundary, given: c12 > b2^2 and c21 > 1}}
  - {<<: *mobile, place: Theorem 4.2 (2b), says: There is one if both are below 1., given: c12 < 1 and c21 < 1, then: n_interior == 1, corrected: {says: *boundary, given: c12 < b2^2 and c21 < 1}}
  - {<<: *mobile, place: Theorem 4.2 (3), says: There are two if ĉ12 > 1 and ψ < c21 < 1., given: c12 > 1 and psi < c21 < 1, then: n_interior == 2}
  - {<<: *mobile, place: Theorem 4.3 (1), says: The origin is unstable., points: 100, then: not origin_stable}
  - {<<: *mobile, place: Theorem 4.3 (2), says: "With both strengths above 1, a saddle separates the two exclusion states.", given: c12 > 1 and c21 > 1, then: outcome == priority_effect and saddles == 1, corrected: {says: *boundary, given: c12 > b2^2 and c21 > 1}}
  - {<<: *mobile, place: Theorem 4.3 (3), says: Species 1 wins if and only if ĉ12 < 1 < c21., then: (outcome == species_1_wins) == (c12 < 1 < c21), corrected: {says: *boundary, then: (outcome == species_1_wins) == (c12 < b2^2 and c21 > 1)}}
  - {<<: *mobile, place: Theorem 4.3 (4), says: Coexistence is global if and only if both strengths are below 1., then: (outcome == coexistence) == (c12 < 1 and c21 < 1), corrected: {says: *boundary, then: (outcome == coexistence) == (c12 < b2^2 and c21 < 1)}}
  - {<<: *mobile, place: Theorem 4.3 (5a), says: There is coexistence or species 2 wins if and only if ĉ12 > 1 and ψ < c21 < 1., then: (outcome == coexistence_or_2_wins) == (c12 > 1 and psi < c21 < 1), corrected: {says: *boundary, then: (outcome == coexistence_or_2_wins) == (c12 > b2^2 and psi < c21 < 1)}}
  - {<<: *mobile, place: Theorem 4.3 (5b), says: Species 2 wins if and only if ĉ12 > 1 and c21 < ψ., then: (outcome == species_2_wins) == (c12 > 1 and c21 < psi), corrected: {says: *boundary, then: (outcome == species_2_wins) == (c12 > b2^2 and c21 < psi)}}
  - place: (4.19)
    says: Putting x = z², r_i = r̂_i / 2, c_ii = b_i a_ii and c_ij = d_i a_ij / 2 turns (4.4) into (4.20).
    symbols: [z1, z2, R, b, a11, d, a12]
    where: {c11: b*a11}
    equal: [R*z1^2 - b*a11*z1^3 - d*a12*z1*z2, 2*z1*(R/2*z1 - c11*z1^2 - d*a12/2*z2)]
    corrected: {says: c_ii = b_i a_ii / 2., where: {c11: b*a11/2}}
  - place: (4.21)
    says: The equilibria of (4.20) solve the printed cubic, with u1 standing for z1.
    model: sessile
    symbols: [r1, r2, c11, c22, c12, c21]
    polynomial: c22*c11^2*u1^3 - 2*c22*c11*r1*u1^2 + (c11*c12*r2 + c22*r1^2)*u1 + c12*(c12*c21 - r1*r2)
  - place: Figure 4.3, centre
    says: The caption's values meet (4.26) and (4.27).
    sample: {r1: 1, r2: 1, c12: 1.51, c21: 0.52}
    where: {q: r1*r2/(c12*c21)}
    then: q > 9
    corrected: {says: They meet (4.26) and (4.29)., then: 1 < q < 9}
  - {<<: *sessile, place: Theorem 4.4, says: There is no positive equilibrium if c12 c21 > r1 r2., given: q < 1, then: n_interior == 0}
  - {<<: *sessile, place: Theorem 4.5 (1), says: "Under (4.27), the lines (4.28) rise, with three equilibria between them and one outside.", given: q > 9, then: "slope > fan and n_interior == if(slope - fan < c22/c11 < slope + fan, 3, 1)"}
  - {<<: *sessile, place: "Theorems 4.5 (2), 4.6 (2)", says: Under (4.26) and (4.29) there is one positive equilibrium., given: 1 < q < 9, then: n_interior == 1}
  - {<<: *sessile, place: Threshold (4.28), says: Two equilibria come or go on each line., sample: {<<: *sessile_ranges, side: [-1, 1]}, where: {<<: *sessile_terms, c22: "c11*(slope + if(side > 0, fan, -fan))"}, given: 9.5 < q < 1000, across: c22, then: abs(n_above - n_below) == 2}
  - {<<: *sessile, place: Theorem 4.6 (1), says: "Under (4.27) and (4.30), there are three equilibria between the curves (4.31) and one outside.", given: q > 9 and 2/9 < c12/unit < 1/4, then: "n_interior == if(middle - width < c21 < middle + width, 3, 1)"}
  - {<<: *sessile, place: Threshold (4.31), says: Two equilibria come or go on each curve., sample: {<<: *sessile_ranges, side: [-1, 1]}, where: {<<: *sessile_terms, c21: "middle + if(side > 0, width, -width)"}, given: c21 > 0.001 and 0.01 < c12/unit < 0.33, across: c21, then: abs(n_above - n_below) == 2}
  - <<: *sessile
    place: Figure 4.5
    says: Three equilibria need c12 below the vertical line at a quarter of c22 r1² / (c11 r2).
    then: n_interior < 3 or c12 < unit/4
    corrected: {says: The region reaches to the cusp at a third of that value., then: n_interior < 3 or c12 < unit/3}
  - {<<: *sessile, place: Theorem 4.7 (1), says: The origin is unstable and each species alone is stable., points: 100, then: stable_1 and stable_2 and not origin_stable}
  - {<<: *sessile, place: Theorem 4.7 (2), says: Under (4.25) the outcome is a priority effect with no positive equilibrium., given: q < 1, then: outcome == priority_effect and n_interior == 0}
  - <<: *sessile
    place: Theorem 4.7 (3)
    says: Under (4.29) there is a single positive equilibrium, which is unstable.
    given: q < 9
    then: n_interior == 1 and sinks == 0
    corrected: {says: (4.26) is needed too., given: 1 < q < 9}
  - <<: *sessile
    place: Theorem 4.7 (4)
    says: (4.27) and (4.30) give three positive equilibria, of which the middle one is stable.
    given: q > 9 and 2/9 < c12/unit < 1/4
    then: outcome == coexistence_or_either_wins and n_interior == 3 and sink2
    corrected:
      says: (4.30) is not needed and the two are not enough. That outcome holds exactly when c12 < c22 r1² / (3 c11 r2) and c21 is between the curves (4.31).
      given: q > 0
      then: (outcome == coexistence_or_either_wins and n_interior == 3 and sink2 == 1) == (c12 < unit/3 and middle - width < c21 < middle + width)
