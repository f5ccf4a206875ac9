description: After Andrews (1968), with our own values.
equations:
  dS/dt: D(S0 - S) - μX/Y
  dX/dt: (μ - D)X
definitions:
  μ: μmax/(1 + Ks/S + S/Ki)
parameters: {D: 0.4, S0: 5, Y: 0.5, μmax: 1, Ks: 0.03, Ki: 2}
