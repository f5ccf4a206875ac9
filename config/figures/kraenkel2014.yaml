title: Kraenkel (2014)
description: >-
  R. A. Kraenkel, Lecture III, III Southern-Summer School on Mathematical Biology, São Paulo. The
  lecture's plot of Argentine ants is left out: it rests on field data that this project lacks.
format: slide

templates:
  gause: &gause
    kind: fit
    model: classical
    file: config/data/gause1934_paramecium.csv
    shows: [priority_effect]
    italic: true
    xlabel: Day
    ylabel: Individuals in 0.5 cm$^3$
    legend: upper left

figures:
  paramecium_monocultures:
    caption: >-
      Gause's (1934) counts of each species grown alone. The curves are the classical model, fitted
      by least squares to these two cultures and the mixture together.
    panels: [{<<: *gause, title: Grown separately, series: [P. aurelia alone, P. caudatum alone]}]

  paramecium_mixture:
    caption: >-
      The two species together, with the same joint fit. P. caudatum declines. The fitted strengths
      are both above 1, so this fit explains that as a priority effect.
    panels: [{<<: *gause, title: Grown together, series: [mixture]}]
