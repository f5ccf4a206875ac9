# The rows of results/findings.html. Each {name} in an answer is read from the results.
findings:
  - question: Which functional responses carry over to competition?
    source: Castillo-Alvino (2020), section 5.3
    answer: >-
      Of the {all} models that we tried, {conditional} can let a species persist if it starts large
      enough, although it cannot invade.
    numbers:
      all: {file: &catalogue catalogues/responses/scenarios.csv, distinct: model}
      conditional: {file: *catalogue, distinct: model, where: {outcome: 6}}
    figure: catalogues/responses/scenarios.png
    page: catalogues/responses
    known: Each model is classified at sampled parameters, exactly or by an interval proof. A rare scenario can be missed.

  - question: What does interference in both species do?
    source: Marvá (2023), next steps
    answer: >-
      Each species can then invade a stronger rival than before. That raises the share of the map with
      coexistence from {none} to {short}. If contests between the species take time too, it rises further,
      and sooner than without interference: to {long} at $c_i = 4$, against {plain}.
    numbers:
      none: {file: &areas data/marva2023/coexistence_area/general/b.nc, curve: Holling II, at: 0, percent: true}
      short: {file: *areas, curve: Beddington–DeAngelis, at: 0, percent: true}
      long: {file: *areas, curve: Beddington–DeAngelis, at: 4, percent: true}
      plain: {file: *areas, curve: Holling II, at: 4, percent: true}
    figure: figures/marva2023/coexistence_area.png
    page: models/beddington_deangelis
    known: Each cell of the maps is exact. The figure's axis is the time $c_i$ that a contest takes. The shares are for $a_i = 0.2$ and $K_i = 2$, up to $c12 = c21 = 2$.

  - question: Do the responses still act with discrete generations?
    source: Marvá (2023), next steps
    answer: >-
      With Beverton–Holt growth, every scenario survives on the same parameters. Fast Ricker growth
      turns the same states into cycles and chaos.
    figure: figures/generations/ricker_growth.png
    known: The fixed points are exact. Cycles and chaos come from a numerical search.
    claims: {extensions: ["Generations, Holling II", "Generations, Holling IV", "Generations, Ricker growth"]}

  - question: Does a response still enlarge coexistence in patches?
    source: Castillo-Alvino (2020), section 5.3
    answer: >-
      A strong one does. In two patches, a Holling II response raises the share of the map with
      coexistence from {without} to {with}. It can also destroy a state in which each species holds one patch.
    numbers:
      without: {file: &enlarged data/patches_and_disease/enlargement/general/a.nc, curve: Two patches, at: 0, percent: true}
      with: {file: *enlarged, curve: Two patches, at: 8, percent: true}
    figure: figures/patches_and_disease/enlargement.png
    known: The equilibria of each cell are certified by interval arithmetic. The shares are for $c_i = 0$ and $c_i = 8$.
    claims: {extensions: ["Patches, Holling II", "Patches, a loss"]}

  - question: Does it still do so with a disease?
    source: Castillo-Alvino (2020), section 5.3
    answer: >-
      A strong one does. With a disease of both species, a Holling II response raises the share from
      {without} to {with}. A weak response can take away coexistence that a disease of one species had made possible.
    numbers:
      without: {file: *enlarged, curve: A disease of both, at: 0, percent: true}
      with: {file: *enlarged, curve: A disease of both, at: 8, percent: true}
    figure: figures/patches_and_disease/disease.png
    known: The equilibria of each cell are certified by interval arithmetic. The shares are for $c_i = 0$ and $c_i = 8$.
    claims: {extensions: ["Disease, Holling II", "Disease, a loss"]}

  - question: Do seasons widen or narrow conditional coexistence?
    source: Castillo-Alvino (2020), section 5.3, and Kraenkel (2014)
    answer: >-
      Mostly they narrow it. Under a Holling II response, {constant} of the map allows coexistence in a
      constant world. With a period of 10, that is {shared} if the species share their seasons, and
      {opposite} if they have opposite ones. Shared seasons with a period of 46 leave {slow}.
    numbers:
      constant: {file: &periods data/seasons/period/general/a.nc, curve: "Holling II, no seasons", at: 10, percent: true}
      shared: {file: *periods, curve: "Holling II, shared", at: 10, percent: true}
      opposite: {file: *periods, curve: "Holling II, opposite", at: 10, percent: true}
      slow: {file: *periods, curve: "Holling II, shared", at: 46, percent: true}
    figure: figures/seasons/period.png
    known: All seasonal results are numerical. They are the stable solutions of the map of one period.
    claims: {extensions: ["Seasons, invasion", "Seasons, wider", "Seasons, opposite", "Seasons, sessile species"]}

  - question: Do real counts show a competitive response?
    source: Castillo-Alvino (2020), section 5.3, and Marvá (2023), next steps
    answer: >-
      Gause's Paramecium counts do not. Among the classical model and the two Holling responses, the best is
      {best}, with an AICc weight of {weight} under log-normal noise.
    numbers:
      best: {file: &gause fits/paramecium/analysis.json, path: [fits, lognormal, 0, model]}
      weight: {file: *gause, path: [fits, lognormal, 0, weight], percent: true}
    figure: fits/paramecium/lognormal/trajectories.png
    page: fits/paramecium
    known: The models are fitted by maximum likelihood to three cultures. So few cultures could hide a weak response.

  - question: Are the cluster sizes stable if a cluster can be of any size?
    source: Suomenrinne-Nordvik (2017), chapter 4
    answer: >-
      Yes. They settle at least as fast as the slowest fight breaks up, whatever the largest size is.
      With constant rates and clusters of up to 64 prey, a disturbance fades at the rate {gap}, where the proof promises at least {bound}.
    numbers:
      gap: {file: &gaps data/group_defence/spectrum/general/b.nc, curve: Constant rates, at: 64}
      bound: {file: *gaps, curve: Bound for constant rates, at: 64}
    figure: figures/group_defence/spectrum.png
    known: The manual's page on methods has a proof. The eigenvalues of the figure are certified roots.
    claims: {suomenrinne2017: ["3.2.2, the gap"]}

  - question: What does group defence do to predator and prey?
    source: Suomenrinne-Nordvik (2017), chapter 4
    answer: >-
      Enrichment first makes them cycle, as it does without defence. More enrichment makes the prey
      safe, and the predator dies out.
    figure: figures/group_defence/predation_outcomes.png
    known: The equilibria follow from the response in floating point, and the cycles from a numerical search. The letters on the map mark the portraits in the gallery.

  - question: Can a functional response stand in for the fights themselves?
    source: Suomenrinne-Nordvik (2017), chapter 2
    answer: >-
      Only if predators can also die during a fight. If fights are fast (ε = 0.001), the model with the response
      is then within {mortal} of the one that follows every fight, relative to the populations. The thesis spares
      predators while they fight, and then the two models still differ by {spared}.
    numbers:
      mortal: {file: &distances data/group_defence/time_scales/general/b.nc, curve: "All die, from (1.2)", at: 0.001}
      spared: {file: *distances, curve: "Fighters spared, from (1.2)", at: 0.001}
    figure: figures/group_defence/time_scales.png
    known: Both systems are integrated numerically from one start.

  - question: How large must a population be for conditional coexistence to last?
    source: our own reading of Castillo-Alvino (2020), which has no chance
    answer: >-
      That depends on how far it is from the fold at which it vanishes. Far from it (solid curves), lasting 1000
      units of time needs a carrying capacity of {two} individuals under Holling II, {four} under Holling IV and
      {sessile} for sessile species, against {classical} for classical competitors. Near the fold (dashed curves),
      200 individuals may last only {brief} units.
    numbers:
      two: {file: &lasting data/chance/lasting/general/a.nc, curve: '$c_{ij} = 1.1$, $c_i = 3$', reaches: 1000}
      four: {file: data/chance/lasting/general/b.nc, curve: $g_i = 16$, reaches: 1000}
      sessile: {file: data/chance/lasting/general/c.nc, curve: '$c_{ij} = 0.2$', reaches: 1000}
      brief: {file: data/chance/lasting/general/b.nc, curve: $g_i = 6$, at: 200}
      classical: {file: *lasting, curve: Classical, reaches: 1000}
    figure: figures/chance/lasting.png
    known: The master equation gives each mean time to six digits. The sizes are interpolated between those of the figure.

  - question: Does group defence protect a small population of prey?
    source: our own reading of Suomenrinne-Nordvik (2017), which has no chance
    answer: >-
      Only if it is dense. With 20 prey at their capacity, a strong defence lowers their chance of being
      lost before the predator from {plain} to {dense}. If they start rare, it is still {rare}.
    numbers:
      plain: {file: &dense data/chance/defence/general/a.nc, curve: No defence, at: 20, percent: true}
      dense: {file: *dense, curve: $g = 8$, at: 20, percent: true}
      rare: {file: data/chance/defence/general/b.nc, curve: $g = 8$, at: 20, percent: true}
    figure: figures/chance/defence.png
    known: The master equation gives each chance to six digits.

  - question: Can a disease open a sessile monoculture to invasion?
    source: &thesis Castillo-Alvino (2020), section 5.3
  - question: Which corridor and which refuge save the loser?
    source: *thesis
  - question: Does coexistence survive time that is lost to one's own kind?
    source: Castillo-Alvino (2020), chapter 2
  - question: What is the whole classification of the Beddington–DeAngelis system, also for $a2 >= 1$?
    source: Marvá (2023), next steps
  - question: Which behaviour of individuals gives the cluster rates, and when do those give a dome?
    source: &defence Suomenrinne-Nordvik (2017), chapter 4
  - question: Can costly joining evolve?
    source: *defence
  - question: Do cooperating predators cancel the dome, or get an Allee effect?
    source: *defence
  - question: How do more species persist than there are resources?
    source: Kraenkel (2014)
