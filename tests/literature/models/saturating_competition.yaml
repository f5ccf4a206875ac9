description: After Ayala, Gilpin and Ehrenfeld (1973), with our own values.
equations:
  dN1/dt: (r1 N1/K1)[K1 − N1 − α12 N2 − β1(1 − exp(−γ1 N2))]
  dN2/dt: (r2 N2/K2)[K2 − N2 − α21 N1 − β2(1 − exp(−γ2 N1))]
parameters: {r1: 1.5, r2: 4.5, K1: 1332, K2: 791, α12: 0.3, α21: 0.05, β1: 1200, β2: 300, γ1: 0.004, γ2: 0.01}
