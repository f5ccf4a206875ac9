description: After Vandermeer and Boucher (1978), with our own values.
equations:
  dN1/dt: N1 (r1 - N1 + a12 N2)
  dN2/dt: N2 (r2 - N2 + a21 N1)
parameters: {r1: -0.5, r2: 1/4, a12: 1.5, a21: 1.2}
axes: {r2: [-1, 1], a21: [0, 2]}
