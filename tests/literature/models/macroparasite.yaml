description: After Anderson and May (1978), with our own values.
equations:
  dH/dt: (a − b)H − αP
  dP/dt: P[λH/(H0 + H) − (μ + b + α) − α((k + 1)/k)P/H]
parameters: {a: 3, b: 1, α: 0.5, λ: 6, H0: 10, μ: 0.1, k: 2}
axes: {λ: [0, 12], k: [0, 4]}
