title: Three Ricker competitors, each of which beats the next (after Roeger 2005)
time: discrete
equations:
  x: x exp(r (1 - x - a y - b z))
  y: y exp(r (1 - y - a z - b x))
  z: z exp(r (1 - z - a x - b y))
parameters: {r: 0.8, a: 0.5, b: 1.2}
axes: {a: [0, 1], r: [0, 3]}
