title: Patches, disease and a third species
description: >-
  Castillo-Alvino (2020), section 5.3, leaves open whether a competitive response still enlarges
  coexistence in patches and with a disease. A strong one does, in both. But here it can also take
  a little away, which it never does in one healthy patch. All values are chosen.
ours: true
in_all: false

templates:
  maps:
    - &square {kind: map, axes: {c12: [0, 3], c21: [0, 3]}, cells: 90, quantity: persistence}
    - &area {kind: area, axes: {c12: [0, 3], c21: [0, 3]}, range: [0, 8], points: 9, cells: 24, ylim: [0, 1]}
    - &both [coexistence, coexistence_or_either_wins]

figures:
  patches:
    title: Competition in two patches
    caption: >-
      Who persists in two patches with $D = 0.05$, without a refuge (top) and with one that halves
      the pressure on A in the second patch (bottom). Even under classical competition, each species
      can hold one patch where both compete strongly. A response adds conditional coexistence beside
      the unit square.
    panels:
      - {<<: *square, model: patches_classical, title: Classical, shows: [coexistence]}
      - {<<: *square, model: patches_holling2, title: 'Holling II, $c_i = 3$', parameters: {c1: 3, c2: 3}, shows: *both}
      - {<<: *square, model: patches_holling4, title: 'Holling IV, $g_i = 6$', parameters: {g1: 6, g2: 6}, shows: [coexistence, coexistence_or_2_wins]}
      - {<<: *square, model: patches_classical, title: With a refuge, parameters: {refuge: 0.5}, shows: [coexistence]}
      - {<<: *square, model: patches_holling2, title: With a refuge, parameters: {c1: 3, c2: 3, refuge: 0.5}, shows: [coexistence]}
      - {<<: *square, model: patches_holling4, title: With a refuge, parameters: {g1: 6, g2: 6, refuge: 0.5}, shows: [coexistence]}

  disease:
    title: Competition with a disease
    caption: >-
      Who persists with a disease of A alone (top), and of both species (bottom). A disease lowers a
      monoculture, and so lets a rival in. It also keeps a species too sparse for its response to
      do much.
    panels:
      - {<<: *square, model: disease_classical, title: Classical, shows: [coexistence]}
      - {<<: *square, model: disease_holling2, title: 'Holling II, $c_i = 3$', parameters: {c1: 3, c2: 3}, shows: [coexistence, coexistence_or_1_wins]}
      - {<<: *square, model: disease_holling4, title: 'Holling IV, $g_i = 6$', parameters: {g1: 6, g2: 6}, shows: [coexistence, coexistence_or_1_wins]}
      - {<<: *square, model: disease_classical, title: Both fall ill, parameters: {beta2: 8}, shows: [coexistence]}
      - {<<: *square, model: disease_holling2, title: Both fall ill, parameters: {c1: 3, c2: 3, beta2: 8}, shows: [coexistence]}
      - {<<: *square, model: disease_holling4, title: Both fall ill, parameters: {g1: 6, g2: 6, beta2: 8}, shows: [coexistence]}

  enlargement:
    title: How much a response adds to coexistence
    caption: The share of the square up to $c12 = c21 = 3$ that has a stable state with both species.
    columns: 2
    size: [6.7, 2.9]
    panels:
      - <<: *area
        title: Holling II
        xlabel: $c_1 = c_2$
        curves:
          - {model: holling2, label: One healthy patch, strength: c1, parameters: {c2: c1}, shows: rises}
          - {model: patches_holling2, label: Two patches, strength: c1, parameters: {c2: c1}, shows: rises}
          - {model: patches_holling2, label: Two patches and a refuge, strength: c1, parameters: {c2: c1, refuge: 0.5}, shows: rises}
          - {model: disease_holling2, label: A disease of one, strength: c1, parameters: {c2: c1}, shows: rises}
          - {model: disease_holling2, label: A disease of both, strength: c1, parameters: {c2: c1, beta2: 8}, shows: rises}
      - <<: *area
        title: Holling IV
        xlabel: $g_1 = g_2$
        curves:
          - {model: holling4, label: One healthy patch, strength: g1, parameters: {g2: g1}, shows: rises}
          - {model: patches_holling4, label: Two patches, strength: g1, parameters: {g2: g1}, shows: rises}
          - {model: patches_holling4, label: Two patches and a refuge, strength: g1, parameters: {g2: g1, refuge: 0.5}, shows: rises}
          - {model: disease_holling4, label: A disease of one, strength: g1, parameters: {g2: g1}, shows: rises}
          - {model: disease_holling4, label: A disease of both, strength: g1, parameters: {g2: g1, beta2: 8}, shows: increasing}

  ring:
    title: Three species in a ring
    caption: >-
      Three species in a ring (May and Leonard 1975). At $a = 0.8$ and $b = 1.3$, each is invaded by
      the next, and they take turns ever more slowly.
    columns: 2
    size: [6.7, 5.4]
    panels:
      - {kind: map, model: may_leonard, title: Scenarios, axes: {a: [0, 2], b: [0, 2]}, cells: 100, cycles: true, shows: [coexistence, heteroclinic_cycles, x1 alone]}
      - &ring {kind: portrait, model: may_leonard, title: Time series, view: 0, shows: [heteroclinic_cycles]}
      - {<<: *ring, title: Projection, view: projection}
      - {<<: *ring, title: Invasions, view: invasions}

  chemostat:
    title: Two species on one resource
    caption: On one resource, the species that needs the least of it wins. Which that is depends on the dilution rate.
    columns: 2
    size: [6.7, 3.1]
    panels:
      - {kind: map, model: chemostat, title: Scenarios, axes: {D: [0, 2], Rin: [0, 20]}, shows: [species_1_wins, species_2_wins, all_die_out]}
      - {kind: bifurcation, model: chemostat, title: The resource that is left, state: R, axes: {D: [0, 2]}, ylim: [0, 21], shows: [species_1_wins, species_2_wins]}
