description: After Bazykin (1998), with our own values.
equations:
  dx/dt: x − xy/(1 + αx) − εx²
  dy/dt: −γy + xy/(1 + αx) − δy²
parameters: {α: 0.4, ε: 0.01, γ: 1, δ: 0.15}
axes: {α: [0, 0.6], δ: [0, 0.4]}
