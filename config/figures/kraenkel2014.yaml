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
    noise: lognormal
    shows: [species_1_wins]
    italic: true
    xlabel: Day
    ylabel: Individuals in 0.5 cm$^3$
    legend: upper left
  portraits:
    - &portrait {kind: portrait, model: classical, window: [1.8, 1.8]}
    - &weak {<<: *portrait, title: '$a_{12} < 1,\ a_{21} < 1$', parameters: {c12: 0.6, c21: 0.7}, shows: [coexistence]}
    - &strong {<<: *portrait, title: '$a_{12} > 1,\ a_{21} > 1$', parameters: {c12: 1.4, c21: 1.6}, shows: [priority_effect]}
    - &first {<<: *portrait, title: '$a_{12} < 1,\ a_{21} > 1$', parameters: {c12: 0.6, c21: 1.6}, shows: [species_1_wins]}
    - &second {<<: *portrait, title: '$a_{12} > 1,\ a_{21} < 1$', parameters: {c12: 1.4, c21: 0.7}, shows: [species_2_wins]}
  diagrams:
    - &diagram {kind: diagram, xlim: [-4.2, 4.2], ylim: [-2.3, 1.5]}
    - &A {at: [-1.7, 0.5], radius: 0.6, colour: orange, text: A}
    - &B {at: [1.7, 0.5], radius: 0.6, colour: blue, text: B}
    - &C {at: [0, -1.5], radius: 0.6, colour: yellow, text: C}
    - &compete {from: [-1.05, 0.5], to: [1.05, 0.5], both: true, colour: orange}
    - &A_feeds {from: [-0.42, -1], to: [-1.28, 0]}
    - &B_feeds {from: [0.42, -1], to: [1.28, 0]}
    - &resource {at: [0.8, -1.6], align: left, text: resource}

figures:
  interaction_diagrams:
    title: Ways to picture competition
    caption: >-
      Ways to picture competition. Blue loops are competition within a species, the orange arrow is
      direct harm between species, and black arrows lead from a resource to its consumers.
    columns: 2
    panels:
      - <<: *diagram
        title: One species
        nodes: [{<<: *A, at: [-1.7, -0.3]}, {at: [0.2, -0.3], align: left, text: "competition\nwithin A"}]
        arrows: [{from: [-1.2, 0.1], to: [-1.2, -0.7], bend: -2.4, colour: blue}]
      - <<: *diagram
        title: "Implicit: the resource is left out"
        ylim: [-1.5, 2.3]
        nodes: [*A, *B, {at: [0, 1], text: competition}]
        arrows:
          - *compete
          - {from: [-2.2, 0.9], to: [-2.2, 0.1], bend: 2.4, colour: blue}
          - {from: [2.2, 0.9], to: [2.2, 0.1], bend: -2.4, colour: blue}
      - {<<: *diagram, title: "Explicit: exploitation", nodes: [*A, *B, *C, *resource], arrows: [*A_feeds, *B_feeds]}
      - {<<: *diagram, title: "Explicit, with interference", nodes: [*A, *B, *C, *resource, {at: [0, 1], text: interference}], arrows: [*A_feeds, *B_feeds, *compete]}

  four_cases:
    title: The four cases
    caption: The phase portrait depends only on whether each coefficient is below or above 1. The lecture's $a_ij$ are $c_ij$ here.
    columns: 2
    size: [9.6, 7.5]
    panels: [*weak, *strong, *first, *second]

  coexistence:
    title: Weak competition
    caption: Weak competition. Every mixture ends at the interior equilibrium.
    panels: [*weak]

  priority_effect:
    title: Strong competition
    caption: Strong competition. The separatrix through the saddle decides which species is left.
    panels: [*strong]

  species_1_wins:
    title: The first species wins
    caption: Species 1 is the stronger competitor and excludes species 2 from every mixture.
    panels: [*first]

  species_2_wins:
    title: The second species wins
    caption: The mirror case. The only stable point is (0, 1).
    panels: [*second]

  paramecium_monocultures:
    title: Paramecium grown separately
    caption: >-
      Gause's (1934) counts of each species grown alone. The curves are the classical model, fitted
      with log-normal noise to these two cultures and the mixture together.
    panels: [{<<: *gause, title: Grown separately, series: [P. aurelia alone, P. caudatum alone]}]

  paramecium_mixture:
    title: Paramecium grown together
    caption: >-
      The two species together, with the same joint fit. It predicts that P. aurelia wins, as the
      lecture says. Plain least squares would give a priority effect, but describes the counts far worse.
    panels: [{<<: *gause, title: Grown together, series: [mixture]}]
