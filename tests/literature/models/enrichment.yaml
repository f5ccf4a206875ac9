description: After Rosenzweig (1971), with our own values.
equations:
  dV/dt: rV(ln(K) − ln(V)) − kP(1 − e^(−cV))
  dP/dt: AkP(e^(−cJ) − e^(−cV))
parameters: {r: 0.5, K: 200, k: 1, c: 0.1, A: 0.5, J: 20}
axes: {K: [0, 400], J: [0, 60]}
