description: After Truscott and Brindley (1994).
equations:
  dP/dt: rP(1 − P/K) − Rm Z P²/(α² + P²)
  dZ/dt: γ Rm Z P²/(α² + P²) − μZ
parameters: {r: 0.3, K: 108, Rm: 0.7, α: 5.7, γ: 0.05, μ: 0.024}
axes: {K: [0, 200], μ: [0, 0.04]}
