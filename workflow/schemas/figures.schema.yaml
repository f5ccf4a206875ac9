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
  panel:
    type: object
    required: [kind]
    properties:
      kind: {enum: [map, fit]}
    allOf:
      - if: {required: [kind], properties: {kind: {const: map}}}
        then:
          additionalProperties: false
          required: [model, axes, shows]
          properties:
            <<: *any
            model: {type: string}
            axes:
              type: object
              minProperties: 2
              maxProperties: 2
              problem: a map has two axes.
              additionalProperties: {$ref: "#/$defs/pair"}
            log: {$ref: "#/$defs/names"}
            cells: {type: integer, minimum: 2, maximum: 8000, problem: give 2 to 8000 cells a side.}
            parameters: {$ref: "#/$defs/parameters"}
            shows: {$ref: "#/$defs/shows"}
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
    propertyNames:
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
