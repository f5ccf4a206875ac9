$schema: https://json-schema.org/draft/2020-12/schema
description: config/figures/SOURCE.yaml. Each figure becomes results/figures/SOURCE/ID.pdf and .png.
type: object
additionalProperties: false
required: [figures]
$defs:
  pair:
    type: array
    items: {type: number}
    minItems: 2
    maxItems: 2
    problem: give two numbers.
  names: {type: array, items: {type: string}}
  parameters:
    description: Numbers, or text that ties a parameter to others.
    type: object
    additionalProperties: {type: [number, string]}
  shows:
    description: What the data must show, or the build fails.
    type: array
    minItems: 1
    items: {type: string}
    problem: name at least one thing that the panel must show.
  any_panel:
    properties: &any
      kind: {}
      title: {type: string, description: "Text between $ signs is mathematics, here and in labels."}
      published: {$ref: "#/$defs/names", description: The parameters whose values the source gives.}
      xlabel: {type: string}
      ylabel: {type: string}
      xlim: {$ref: "#/$defs/pair"}
      ylim: {$ref: "#/$defs/pair"}
      xscale: {enum: [linear, log]}
      yscale: {enum: [linear, log]}
      legend:
        description: A legend inside this panel, in place of the figure's.
        enum: [upper left, upper right, lower left, lower right, center right, center left, upper center, lower center]
      words: {type: object, additionalProperties: {type: string}, description: Replacements for legend entries.}
      frame: {type: array, items: {$ref: "#/$defs/pair"}, minItems: 2, maxItems: 2}
      labels:
        type: array
        items:
          type: object
          additionalProperties: false
          required: [text, at]
          properties:
            text: {type: string}
            at: {$ref: "#/$defs/pair"}
            to: {$ref: "#/$defs/pair", description: Where a pointer from the text ends.}
            halo: {type: boolean}
  response:
    properties: &response
      response: {enum: [holling1, holling2, holling3, monod_haldane, geritz_gyllenberg]}
      parameters: {type: object, additionalProperties: {type: number}}
      clusters:
        type: object
        additionalProperties: false
        required: [a, c, beta]
        properties:
          a: &rate {type: [number, string]}
          b: *rate
          c: *rate
          beta: *rate
          K: {type: [integer, string]}
          closure: {enum: [system, formula]}
          a0: {type: number}
          h: {type: number}
          parameters: {type: object, additionalProperties: {type: number}}
  populations:
    properties: &populations
      r: &positive {type: number, exclusiveMinimum: 0}
      conversion: *positive
  panel:
    type: object
    required: [kind]
    properties:
      kind: {enum: [map, portrait, bifurcation, nullclines, area, growth, diagram, fit, defence, surfaces, predation_map, predation_portrait, time_scales]}
    allOf:
      - if: {required: [kind], properties: {kind: {const: map}}}
        then:
          additionalProperties: false
          required: [model, axes, shows]
          properties:
            <<: *any
            model: {type: string}
            axes: &axes
              type: object
              minProperties: 2
              maxProperties: 2
              problem: a map has two axes.
              additionalProperties: {$ref: "#/$defs/pair"}
            log: {$ref: "#/$defs/names"}
            cells: {type: integer, minimum: 2, maximum: 8000, problem: give 2 to 8000 cells a side.}
            parameters: {$ref: "#/$defs/parameters"}
            shows: {$ref: "#/$defs/shows"}
      - if: {required: [kind], properties: {kind: {const: portrait}}}
        then:
          additionalProperties: false
          required: [model, shows]
          properties:
            <<: *any
            model: {type: string}
            parameters: {$ref: "#/$defs/parameters"}
            shows: {$ref: "#/$defs/shows"}
            interior: {type: integer, description: The number of interior equilibria that it must have.}
            cycles: {type: integer, description: The number of limit cycles that it must have.}
            window: &window
              description: The largest u1 and u2.
              $ref: "#/$defs/pair"
              items: {type: number, exclusiveMinimum: 0}
            names: {$ref: "#/$defs/names", minItems: 2, maxItems: 2, description: Symbols for the states.}
            in_roots: {type: boolean, description: "Draw in z = u^(1/q), where the model is smooth."}
            trapping: {type: boolean, description: Hatch the regions between the nullclines.}
      - if: {required: [kind], properties: {kind: {const: bifurcation}}}
        then:
          additionalProperties: false
          required: [model, axes, shows]
          properties:
            <<: *any
            model: {type: string}
            axes: {<<: *axes, minProperties: 1, maxProperties: 1, problem: a bifurcation diagram has one axis.}
            log: {$ref: "#/$defs/names"}
            cells: {type: integer, minimum: 2, maximum: 8000}
            state: {type: string, description: The population shown; by default the first.}
            parameters: {$ref: "#/$defs/parameters"}
            shows: {$ref: "#/$defs/shows"}
      - if: {required: [kind], properties: {kind: {const: nullclines}}}
        then:
          additionalProperties: false
          required: [curves, window]
          properties:
            <<: *any
            window: *window
            crossings: {type: integer, description: How often the first two curves must cross.}
            curves:
              type: array
              minItems: 1
              items:
                type: object
                additionalProperties: false
                required: [model, label, shows]
                properties:
                  model: {type: string}
                  label: {type: string}
                  parameters: {$ref: "#/$defs/parameters"}
                  shows: {enum: [decreasing, humped]}
      - if: {required: [kind], properties: {kind: {const: area}}}
        then:
          additionalProperties: false
          required: [curves, axes, range]
          properties:
            <<: *any
            axes: *axes
            range: {$ref: "#/$defs/pair"}
            points: {type: integer, minimum: 2, maximum: 1000}
            cells: {type: integer, minimum: 2, maximum: 1000}
            curves:
              type: array
              minItems: 1
              items:
                type: object
                additionalProperties: false
                required: [model, label, strength, shows]
                properties:
                  model: {type: string}
                  label: {type: string}
                  strength: {type: string, description: The parameter that runs over `range`.}
                  parameters: {$ref: "#/$defs/parameters"}
                  shows: {enum: [increasing, constant, decreasing]}
      - if: {required: [kind], properties: {kind: {const: growth}}}
        then:
          additionalProperties: false
          required: [curves, range]
          properties:
            <<: *any
            range: {$ref: "#/$defs/pair"}
            per_capita: {type: boolean}
            curves:
              type: array
              minItems: 1
              items:
                type: object
                additionalProperties: false
                required: [label, r]
                properties:
                  label: {type: string}
                  r: {type: number}
                  K: {type: number, exclusiveMinimum: 0, description: Without it growth is exponential.}
                  x0: {type: number, exclusiveMinimum: 0}
      - if: {required: [kind], properties: {kind: {const: diagram}}}
        then:
          additionalProperties: false
          required: [nodes]
          properties:
            <<: *any
            nodes:
              type: array
              items:
                type: object
                additionalProperties: false
                required: [at]
                properties:
                  at: {$ref: "#/$defs/pair"}
                  text: {type: string}
                  size: {$ref: "#/$defs/pair"}
                  radius: {type: number}
                  align: {enum: [left, center, right]}
                  colour: {enum: [orange, blue, grey, yellow]}
            arrows:
              type: array
              items:
                type: object
                additionalProperties: false
                required: [from, to]
                properties:
                  from: {$ref: "#/$defs/pair"}
                  to: {$ref: "#/$defs/pair"}
                  bend: {type: number}
                  both: {type: boolean}
                  colour: {enum: [orange, blue, black]}
      - if: {required: [kind], properties: {kind: {const: defence}}}
        then:
          additionalProperties: false
          required: [quantity, curves]
          properties:
            <<: *any
            quantity: &quantity {enum: [response, derivative, rate, distribution, spectrum, gap, gap_bound]}
            range: {$ref: "#/$defs/pair", description: "Of N, k or K. A range of N from above 0 is logarithmic."}
            markers: {type: boolean}
            curves:
              type: array
              minItems: 1
              items:
                type: object
                additionalProperties: false
                oneOf: [{required: [clusters]}, {required: [response]}, {required: [rate]}]
                problem: a curve has one of clusters, response and rate.
                properties:
                  <<: *response
                  label: {type: string}
                  quantity: *quantity
                  rate: *rate
                  N: {type: number, minimum: 0}
                  shows: {enum: [unbounded, saturating, sigmoid, dome_to_positive, dome_to_zero, sigmoid_dome, irregular]}
      - if: {required: [kind], properties: {kind: {const: surfaces}}}
        then:
          additionalProperties: false
          required: [axes]
          properties:
            <<: *any
            axes: {<<: *axes, required: [alpha, gamma]}
            upper: {type: boolean, description: Whether to show the larger root.}
      - if: {required: [kind], properties: {kind: {const: predation_map}}}
        then: &predation
          additionalProperties: false
          required: [axes, shows]
          oneOf: [{required: [clusters]}, {required: [response]}]
          problem: give either clusters or response.
          properties:
            <<: [*any, *response, *populations]
            axes: {<<: *axes, required: [capacity, death]}
            shows: {$ref: "#/$defs/shows"}
      - if: {required: [kind], properties: {kind: {const: predation_portrait}}}
        then:
          <<: *predation
          required: [capacity, death, shows]
          properties:
            <<: [*any, *response, *populations]
            capacity: *positive
            death: *positive
            window: *window
            shows: {$ref: "#/$defs/shows"}
            interior: {type: integer}
            cycles: {type: integer}
      - if: {required: [kind], properties: {kind: {const: time_scales}}}
        then:
          additionalProperties: false
          required: [quantity, clusters, capacity, death, start, duration, epsilon]
          properties:
            <<: [*any, *response, *populations]
            quantity: {enum: [prey, distance]}
            capacity: *positive
            death: *positive
            duration: *positive
            start: {$ref: "#/$defs/pair"}
            epsilon: {type: array, minItems: 1, items: *positive}
      - if: {required: [kind], properties: {kind: {const: fit}}}
        then:
          additionalProperties: false
          required: [model, file, shows]
          properties:
            <<: *any
            model: {type: string}
            file: {type: string}
            noise: {enum: [normal, lognormal, poisson, negative_binomial]}
            series: {$ref: "#/$defs/names"}
            italic: {type: boolean, description: Set the species' names in italics.}
            shows: {$ref: "#/$defs/shows"}
properties:
  title: {type: string}
  description: {type: string}
  format: {enum: [page, slide]}
  templates: {type: object, description: Free space for YAML anchors that panels merge in.}
  figures:
    type: object
    propertyNames: &file_name
      pattern: "^[A-Za-z0-9][A-Za-z0-9_-]*$"
      problem: the name becomes a file name; use letters, digits, _ and -.
    additionalProperties:
      type: object
      additionalProperties: false
      required: [panels]
      properties:
        caption: {type: string}
        format: {enum: [page, slide]}
        columns: {type: integer, minimum: 1}
        layout: {$ref: "#/$defs/names", description: "A string of panel letters for each row; . is a gap."}
        size: {$ref: "#/$defs/pair", description: "Width and height in inches, without the legend."}
        panels: {type: array, minItems: 1, maxItems: 26, items: {$ref: "#/$defs/panel"}}
  tables:
    description: The regimes of a plane, as results/figures/SOURCE/ID.csv and .tex.
    type: object
    propertyNames: *file_name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [model, axes]
      properties:
        caption: {type: string}
        model: {type: string}
        parameters: {$ref: "#/$defs/parameters"}
        axes:
          description: The two parameters, each with its symbol in LaTeX.
          type: object
          minProperties: 2
          maxProperties: 2
          additionalProperties: {type: string}
