title: A host and two parasitoids that attack in turn (after May and Hassell 1981)
time: discrete
equations:
  H: H exp(r (1 - H / K)) (1 + a P / k)^(-k) (1 + b Q / k)^(-k)
  P: H (1 - (1 + a P / k)^(-k))
  Q: H (1 + a P / k)^(-k) (1 - (1 + b Q / k)^(-k))
parameters: {r: 1, K: 100, a: 0.03, b: 0.06, k: 0.7}
axes: {a: [0, 0.1], b: [0, 0.2]}
