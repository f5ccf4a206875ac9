title: Larvae, pupae and adults of Tribolium (Dennis and others 2001)
time: discrete
equations:
  L: b A exp(-cel L - cea A)
  P: (1 - ml) L
  A: P exp(-cpa A) + (1 - ma) A
species: {beetle: [L, P, A]}
parameters: {b: 10.45, cel: 0.01731, cea: 0.0131, cpa: 0.35, ml: 0.2, ma: 0.96}
axes: {cpa: [0, 1], ma: [0, 1]}
