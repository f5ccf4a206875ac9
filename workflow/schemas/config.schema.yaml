$schema: https://json-schema.org/draft/2020-12/schema
description: config/config.yaml
type: object
additionalProperties: false
$defs:
  name:
    pattern: "^[A-Za-z0-9][A-Za-z0-9_-]*$"
    problem: the name becomes a file name; use letters, digits, _ and -.
  axis: &axis
    type: [array, object]
    minItems: 1
    problem: this axis is empty. Give it at least one value.
    items: {type: number}
    additionalProperties: false
    required: [start, stop, num]
    properties:
      start: {type: number}
      stop: {type: number, description: Included.}
      num: {type: integer, minimum: 1, problem: this axis is empty. Give it at least one value.}
      scale: {enum: [linear, log]}
  values:
    type: array
    minItems: 1
    problem: this axis is empty. Give it at least one value.
    items: {type: number}
properties:
  sweeps:
    description: Each entry becomes results/cubes/NAME.nc.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [model]
      properties:
        model: {type: string, description: A built-in model or the stem of a file in config/models.}
        parameters:
          description: A number is fixed, text is a tie, and a list or a range is an axis.
          type: object
          additionalProperties:
            <<: *axis
            type: [number, string, array, object]
        points:
          description: Scattered points, as lists of equal length along the dimension `point`.
          type: object
          additionalProperties: {$ref: "#/$defs/values"}
        equilibria: {type: boolean, description: Also store coordinates and eigenvalues.}
  basins:
    description: Each entry becomes results/basins/NAME.nc.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [model, starts]
      properties:
        model: {type: string}
        parameters: {type: object, additionalProperties: {type: [number, string]}}
        starts:
          description: A list or a range under each state's name.
          type: object
          minProperties: 2
          maxProperties: 2
          problem: give one axis for each of the two states.
          additionalProperties: *axis
  defence:
    description: Each entry becomes results/defence/NAME/, with a cube and a table of shapes.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [clusters, N]
      properties:
        N: *axis
        clusters:
          description: The arguments of Clusters. A list becomes an axis of the cube.
          type: object
          additionalProperties: false
          required: [a, c, beta]
          properties:
            a: &rate {type: [number, string, array], minItems: 1, items: {type: [number, string]}}
            b: *rate
            c: *rate
            beta: *rate
            K: *rate
            closure: {type: [string, array], minItems: 1, items: {enum: [system, formula]}}
            a0: &numbers {type: [number, array], minItems: 1, items: {type: number}}
            h: *numbers
            parameters: {type: object, additionalProperties: {type: number}}
  custom:
    description: Free space for the settings of your own rules.
    type: object
