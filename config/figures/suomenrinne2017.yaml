title: Suomenrinne-Nordvik (2017)
description: >-
  A. Suomenrinne-Nordvik, The derivation of the functional response in a prey-predator system with
  active group defense, MSc thesis, University of Helsinki. With b = 1, the rates a and c are the
  thesis's α/N and γ.

templates:
  responses:
    - &response {kind: defence, quantity: response, range: [0, 20], published: [a, b, c, beta, h]}
    - &constant {a: 2, b: 1, c: 1.5, h: 1, K: inf}
    - &flat {clusters: {<<: *constant, beta: (a)}, shows: saturating}
    - &floor {clusters: {<<: *constant, beta: (b)}, shows: dome_to_positive}
    - &vanishing {clusters: {<<: *constant, beta: (c)}, shows: dome_to_zero}
    - &loyal {a0: 3, b: 0, h: 1, K: 32}
    - &grid {<<: *response, range: [0, 30], xlabel: $N$, published: [a, a0, b, c, beta, h, K]}
    - &system {label: System (3.17)}
    - &formula {label: Formula (3.18)}
  others:
    - &sizes {kind: defence, quantity: distribution, markers: true, range: [0, 100]}
    - &rates {kind: defence, quantity: rate, published: [rate]}
    - &normal exp(-(k - 30)^2 / 200) / sqrt(200 * pi)

figures:
  fig1_1:
    title: Figure 1.1. Four shapes of functional response
    caption: Holling's three types of functional response, and the dome that group defence can give.
    columns: 2
    size: [5.9, 4.2]
    panels:
      - {<<: *response, title: Type I, published: [], curves: [{response: holling1, parameters: {a: 0.1, ceiling: 1}, shows: saturating}]}
      - {<<: *response, title: Type II, published: [], curves: [{response: holling2, parameters: {a: 0.6, h: 1}, shows: saturating}]}
      - {<<: *response, title: Type III, published: [], curves: [{response: holling3, parameters: {a: 0.03, h: 1, n: 2}, shows: sigmoid}]}
      - {<<: *response, title: Dome, published: [], curves: [*vanishing]}

  fig1_2:
    title: Figure 1.2. Group sizes at equilibrium
    caption: Becker–Döring groups at equilibrium, for a/b = 0.5, K = 20 and a total of N = 40 prey.
    size: [4.2, 2.9]
    panels:
      - {<<: *sizes, xlabel: Group size $k$, ylabel: Density of groups $n_k$, xlim: [0, 20.5], published: [ratio, K], curves: [{response: geritz_gyllenberg, parameters: {beta: 1, ratio: 0.5, K: 20}, N: 40}]}

  fig2_1:
    title: Figure 2.1. The events of a fight
    caption: >-
      What can happen to a predator that fights k prey. One more joins or one leaves (black), the
      fight breaks up (blue), or the predator kills and then handles its prey (orange).
    size: [6.7, 3.6]
    panels:
      - kind: diagram
        nodes:
          - {at: [0, 0], radius: 0.55, colour: yellow, text: '$P_0$'}
          - {at: [3, 0], radius: 0.55, colour: blue, text: '$P_1$'}
          - {at: [6, 0], radius: 0.55, colour: blue, text: '$P_2$'}
          - {at: [11, 0], radius: 0.55, colour: blue, text: '$P_K$'}
          - {at: [3, -3], radius: 0.55, colour: orange, text: $H$}
          - {at: [8.5, 0], text: $\cdots$}
          - {at: [1.6, 0.48], text: $a_0 N$}
          - {at: [4.5, 0.48], text: $a_1 N$}
          - {at: [7.3, 0.48], text: $a_2 N$}
          - {at: [9.55, 0.48], text: '$a_{K-1} N$'}
          - {at: [1.5, -0.48], text: $b_1$}
          - {at: [4.5, -0.48], text: $b_2$}
          - {at: [7.3, -0.48], text: $b_3$}
          - {at: [9.6, -0.48], text: $b_K$}
          - {at: [2.85, 1.02], text: $c_1$}
          - {at: [5.45, 1.35], text: $c_2$}
          - {at: [9.5, 2.05], text: $c_K$}
          - {at: [2.68, -1.5], text: $\beta_1$}
          - {at: [5.05, -1.55], text: $\beta_2$}
          - {at: [8, -2.25], text: $\beta_K$}
          - {at: [0.9, -1.7], text: $1/h$}
        ylim: [-3.7, 3.2]
        arrows:
          - {from: [0.6, 0.17], to: [2.4, 0.17]}
          - {from: [3.6, 0.17], to: [5.4, 0.17]}
          - {from: [6.6, 0.17], to: [8, 0.17]}
          - {from: [9, 0.17], to: [10.4, 0.17]}
          - {from: [2.4, -0.17], to: [0.6, -0.17]}
          - {from: [5.4, -0.17], to: [3.6, -0.17]}
          - {from: [8, -0.17], to: [6.6, -0.17]}
          - {from: [10.4, -0.17], to: [9, -0.17]}
          - {from: [2.75, 0.53], to: [0.38, 0.45], bend: 0.5, colour: blue}
          - {from: [5.8, 0.55], to: [0.12, 0.58], bend: 0.45, colour: blue}
          - {from: [10.8, 0.55], to: [-0.2, 0.56], bend: 0.42, colour: blue}
          - {from: [3, -0.6], to: [3, -2.4], colour: orange}
          - {from: [5.6, -0.43], to: [3.42, -2.57], colour: orange}
          - {from: [10.6, -0.43], to: [3.6, -3], bend: -0.08, colour: orange}
          - {from: [2.57, -2.57], to: [0.42, -0.43]}

  fig3_1:
    title: Figure 3.1. The two roots
    caption: The two roots of (3.7) lie on either side of 1, and touch it only where γ = 0.
    size: [4.2, 3.4]
    panels: [{kind: surfaces, axes: {alpha: [0, 3], gamma: [0, 2]}}]

  fig3_2:
    title: Figure 3.2. Cluster sizes for constant rates
    caption: >-
      Cluster sizes for constant rates. With no largest size they fall geometrically. With K = 100
      they do so too, but the clusters that would have grown beyond K pile up there.
    size: [4.4, 3]
    panels:
      - <<: *sizes
        published: [a, b, c, K = 100, N]
        curves:
          - {label: $K = 100$, N: 100, clusters: {a: 0.2, b: 1, c: 0.5, beta: 1, K: 100}}
          - {label: '$K = \infty$: $\lambda_-^k$', N: 100, clusters: {a: 0.2, b: 1, c: 0.5, beta: 1, K: inf}}

  fig3_3:
    title: Figure 3.3. The ratio of neighbouring cluster sizes
    caption: As N and with it α grows, the ratio λ₋ of neighbouring cluster sizes rises to 1.
    size: [4.2, 3.4]
    panels: [{kind: surfaces, upper: false, axes: {alpha: [0, 30], gamma: [0, 2]}}]

  fig3_4:
    title: Figure 3.4. Capture rates
    caption: The three capture rates, with ψ = 1, φ = 0.7 and ω = 0.3.
    size: [4.4, 3]
    panels:
      - <<: *rates
        range: [1, 20]
        ylim: [0, 1.35]
        ylabel: Capture rate $\beta_k$
        curves: [{label: (a) constant, rate: (a)}, {label: (b) falls to 0.5, rate: (b)}, {label: (c) falls to 0, rate: (c)}]

  fig3_5:
    title: Figure 3.5. Responses for constant rates
    caption: The response for constant cluster rates. It saturates if the capture rate is constant, and has a dome for the rates (b) and (c). A capture rate that falls only a little gives no dome.
    panels:
      - {<<: *response, title: Constant capture, curves: [*flat]}
      - {<<: *response, title: Capture falls to 0.5, curves: [*floor]}
      - {<<: *response, title: Capture falls to 0, curves: [*vanishing]}

  fig3_6:
    title: Figure 3.6. The domes at large densities
    caption: The same domes up to large densities. The limit is β∞ / (1 + h β∞), which is 1/3 for rate (b) and 0 for rate (c). The thesis gives no values here; these are those of figure 3.5.
    columns: 2
    size: [5.9, 2.5]
    panels:
      - {<<: *response, title: Capture falls to 0.5, range: [0.01, 10000], xscale: log, published: [beta], curves: [*floor]}
      - {<<: *response, title: Capture falls to 0, range: [0.01, 10000], xscale: log, published: [beta], curves: [*vanishing]}

  fig3_7:
    title: Figure 3.7. The slope of the response
    caption: The derivative of the response. With a falling capture rate it changes sign at the peak and returns to 0 from below. The thesis gives no values here; these are those of figure 3.5.
    panels:
      - {<<: *response, quantity: derivative, published: [], title: Constant capture, range: [0, 5], curves: [*flat]}
      - {<<: *response, quantity: derivative, published: [], title: Capture falls to 0, range: [0, 5], curves: [*vanishing]}
      - {<<: *response, quantity: derivative, published: [], title: 'The same, enlarged', range: [0, 50], ylim: [-0.02, 0.01], curves: [*vanishing]}

  fig3_8:
    title: Figure 3.8. Rates of joining and break-up
    caption: The joining rates (ψ = 3, φ = 0.1, ω = 0.3) and the break-up rates (ψ = 2, φ = 0.3, ω = 0.6).
    columns: 2
    size: [6.7, 3]
    panels:
      - <<: *rates
        title: Joining
        range: [1, 40]
        ylabel: $a_k$
        ylim: [0, 28]
        legend: upper left
        curves: [{label: (d) constant, rate: (d)}, {label: (e) rising, rate: (e)}, {label: (f) saturating, rate: (f)}, {label: (g) dome, rate: (g)}]
      - <<: *rates
        title: Break-up
        range: [1, 40]
        ylabel: $c_k$
        ylim: [0, 28]
        legend: upper left
        curves: [{label: (h) constant, rate: (h)}, {label: (i) rising, rate: (i)}, {label: (j) saturating, rate: (j)}]

  fig3_9:
    title: Figure 3.9. Cluster sizes when nobody leaves
    caption: >-
      Cluster sizes when nobody leaves, for N = 100 and K = 100. The product formula follows
      system (3.17) except at k = K, where the system collects all that would have grown further.
    columns: 2
    size: [6.7, 3]
    panels:
      - {kind: defence, quantity: distribution, markers: true, range: [0, 100], yscale: log, published: &fig3_9 [a, a0, c, K, N], title: Rates (f) and (j), curves: [
          {<<: *system, N: 100, clusters: &rising {a: (f), a0: 3, c: (j), beta: 1, K: 100}},
          {<<: *formula, N: 100, clusters: {<<: *rising, closure: formula}}]}
      - {kind: defence, quantity: distribution, markers: true, range: [0, 100], yscale: log, published: *fig3_9, title: '$a_k = 0.6,\ c_k = 0.3$', curves: [
          {<<: *system, N: 100, clusters: &steady {a: 0.6, a0: 3, c: 0.3, beta: 1, K: 100}},
          {<<: *formula, N: 100, clusters: {<<: *steady, closure: formula}}]}

  fig3_10:
    title: Figure 3.10. Responses for a rising joining rate
    caption: >-
      The response for the rising joining rate (e), by break-up rate (rows: i, j, h) and capture rate
      (columns: a, b, c). Formula (3.18) is the response of system (3.17) if nobody joins a cluster of the
      largest size, K = 32. The second curve runs it with the rate (e) unchanged at K, which gives a higher response wherever large clusters are safer.
    size: [6.7, 5.8]
    panels:
      - {<<: *grid, title: '$c_k$ rising, $\beta_k = 1$', curves: [{<<: *system, shows: saturating, clusters: &eia {<<: *loyal, a: (e), c: (i), beta: (a)}}, {<<: *formula, shows: saturating, clusters: {<<: *eia, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ rising, $\beta_k \to 0.5$', curves: [{<<: *system, shows: dome_to_positive, clusters: &eib {<<: *loyal, a: (e), c: (i), beta: (b)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *eib, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ rising, $\beta_k \to 0$', curves: [{<<: *system, shows: dome_to_positive, clusters: &eic {<<: *loyal, a: (e), c: (i), beta: (c)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *eic, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ saturating, $\beta_k = 1$', curves: [{<<: *system, shows: saturating, clusters: &eja {<<: *loyal, a: (e), c: (j), beta: (a)}}, {<<: *formula, shows: saturating, clusters: {<<: *eja, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ saturating, $\beta_k \to 0.5$', curves: [{<<: *system, shows: dome_to_positive, clusters: &ejb {<<: *loyal, a: (e), c: (j), beta: (b)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *ejb, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ saturating, $\beta_k \to 0$', curves: [{<<: *system, shows: dome_to_positive, clusters: &ejc {<<: *loyal, a: (e), c: (j), beta: (c)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *ejc, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ constant, $\beta_k = 1$', curves: [{<<: *system, shows: saturating, clusters: &eha {<<: *loyal, a: (e), c: (h), beta: (a)}}, {<<: *formula, shows: saturating, clusters: {<<: *eha, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ constant, $\beta_k \to 0.5$', curves: [{<<: *system, shows: dome_to_positive, clusters: &ehb {<<: *loyal, a: (e), c: (h), beta: (b)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *ehb, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ constant, $\beta_k \to 0$', curves: [{<<: *system, shows: dome_to_positive, clusters: &ehc {<<: *loyal, a: (e), c: (h), beta: (c)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *ehc, closure: formula}}]}

  fig3_11:
    title: Figure 3.11. Responses for a dome-shaped joining rate
    caption: >-
      The same for the dome-shaped joining rate (g). Nobody joins a cluster of 32, so nothing is
      cut off and the two curves coincide.
    size: [6.7, 5.8]
    panels:
      - {<<: *grid, title: '$c_k$ rising, $\beta_k = 1$', curves: [{<<: *system, shows: saturating, clusters: &gia {<<: *loyal, a: (g), c: (i), beta: (a)}}, {<<: *formula, shows: saturating, clusters: {<<: *gia, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ rising, $\beta_k \to 0.5$', curves: [{<<: *system, shows: dome_to_positive, clusters: &gib {<<: *loyal, a: (g), c: (i), beta: (b)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *gib, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ rising, $\beta_k \to 0$', curves: [{<<: *system, shows: dome_to_positive, clusters: &gic {<<: *loyal, a: (g), c: (i), beta: (c)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *gic, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ saturating, $\beta_k = 1$', curves: [{<<: *system, shows: saturating, clusters: &gja {<<: *loyal, a: (g), c: (j), beta: (a)}}, {<<: *formula, shows: saturating, clusters: {<<: *gja, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ saturating, $\beta_k \to 0.5$', curves: [{<<: *system, shows: dome_to_positive, clusters: &gjb {<<: *loyal, a: (g), c: (j), beta: (b)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *gjb, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ saturating, $\beta_k \to 0$', curves: [{<<: *system, shows: dome_to_positive, clusters: &gjc {<<: *loyal, a: (g), c: (j), beta: (c)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *gjc, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ constant, $\beta_k = 1$', curves: [{<<: *system, shows: saturating, clusters: &gha {<<: *loyal, a: (g), c: (h), beta: (a)}}, {<<: *formula, shows: saturating, clusters: {<<: *gha, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ constant, $\beta_k \to 0.5$', curves: [{<<: *system, shows: dome_to_positive, clusters: &ghb {<<: *loyal, a: (g), c: (h), beta: (b)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *ghb, closure: formula}}]}
      - {<<: *grid, title: '$c_k$ constant, $\beta_k \to 0$', curves: [{<<: *system, shows: dome_to_positive, clusters: &ghc {<<: *loyal, a: (g), c: (h), beta: (c)}}, {<<: *formula, shows: dome_to_positive, clusters: {<<: *ghc, closure: formula}}]}

  fig4_1:
    title: Figure 4.1. A sigmoid dome
    caption: A capture rate that is best at k = 30 gives a sigmoid dome. We read the thesis's N(30, 10) as a normal density with standard deviation 10.
    columns: 2
    size: [5.9, 2.5]
    panels:
      - {<<: *rates, published: [], range: [1, 70], ylabel: Capture rate $\beta_k$, curves: [{rate: *normal}]}
      - {<<: *response, published: [a, b, c, h], range: [0, 200], curves: [{clusters: {a: 2, b: 1, c: 2, h: 1, K: inf, beta: *normal}, shows: sigmoid_dome}]}
