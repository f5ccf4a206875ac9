description: After Klausmeier (1999), without space.
equations:
  dw/dt: a − w − wn^2
  dn/dt: wn^2 − mn
parameters: {a: 2, m: 0.45}
axes: {a: [0, 8], m: [0, 4]}
