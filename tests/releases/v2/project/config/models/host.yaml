definitions: {N: S + I}
equations:
  S: 2 N - (1 + N + c12 C) S - beta S I
  I: beta S I - (2 + N + c12 C) I
  C: C (1 - C - c21 N)
species: {host: [S, I], rival: C}
parameters: {c12: 0.5, c21: 0.5, beta: 8}
