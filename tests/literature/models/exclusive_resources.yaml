description: After Schoener (1976), with our own values.
equations:
  dN1/dt: R1 N1 [I/(N1 + βN2) + E1/N1 − C1 − γ11 N1 − γ12 N2]
  dN2/dt: R2 N2 [βI/(N1 + βN2) − C2 − γ22 N2 − γ21 N1]
parameters: {R1: 0.1, R2: 0.2, I: 500, E1: 20, β: 1.5, C1: 1, C2: 1.2, γ11: 0.01, γ12: 0.002, γ22: 0.01, γ21: 0.003}
