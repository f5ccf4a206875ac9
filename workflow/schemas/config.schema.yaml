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
  models:
    description: Each entry, and each file in config/models, becomes results/models/NAME/.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        parameters: {type: object, additionalProperties: {type: [number, string]}}
        axes:
          type: object
          minProperties: 2
          maxProperties: 2
          problem: a map has two axes.
          additionalProperties: {type: array, items: {type: number}, minItems: 2, maxItems: 2}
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
        shard_cells: {type: integer, minimum: 1, description: The most cells for one job.}
        in_all: {type: boolean, description: "If false, the sweep's name is its own target."}
        slices:
          description: Maps to draw. Each gives values for all axes but two.
          type: array
          minItems: 1
          maxItems: 26
          items: {type: object, additionalProperties: {type: number}}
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
  fits:
    description: Each entry becomes results/fits/NAME/.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [file]
      properties:
        <<: &reading
          file: {type: string}
          title: {type: string}
          where: {type: object, additionalProperties: {type: [string, number, array]}}
          sheet: {type: string}
          decimal: {enum: [".", ","]}
        columns:
          type: object
          additionalProperties: false
          properties:
            time: {type: string}
            species: {type: string}
            series: {type: [string, array], items: {type: string}}
            abundance: {type: [string, array, object], items: {type: string}, additionalProperties: {type: string}}
        species: {type: array, items: {type: string}, minItems: 1, maxItems: 2}
        date_format: {type: string}
        models: {type: array, minItems: 1, items: {type: string}}
        noise: {type: array, minItems: 1, items: {enum: [normal, lognormal, poisson, negative_binomial]}}
        fixed: {type: object, additionalProperties: {type: number}}
        bounds:
          type: object
          additionalProperties: {type: array, items: {type: [number, "null"]}, minItems: 2, maxItems: 2}
        initial:
          type: [string, object]
          pattern: ^(free|observed)$
          problem: "give free, observed, or {series: {species: abundance}}."
          additionalProperties: {type: object, additionalProperties: {type: number}}
        offset: {type: number, minimum: 0}
        starts: &count {type: integer, minimum: 1}
        draws: *count
        seed: &seed {type: integer, minimum: 0}
  feeding:
    description: Each entry becomes results/feeding/NAME/.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [file]
      properties:
        <<: *reading
        columns:
          type: object
          additionalProperties: false
          properties: {offered: {type: string}, eaten: {type: string}, group: {type: string}}
        responses: {type: array, minItems: 1, items: {enum: [holling2, holling3, rogers, monod_haldane, group_defence]}}
        duration: &positive {type: number, exclusiveMinimum: 0}
        depletion: {type: boolean}
  studies:
    description: Experiments on synthetic data. Each entry becomes results/studies/NAME/.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [model, rival, parameters, spread, times, alone, mixtures, replicates, report, scan]
      properties:
        model: {type: string, description: The truth.}
        rival: {type: string, description: A special case of it.}
        parameters: {type: object, additionalProperties: {type: number}}
        spread: *positive
        times: *axis
        alone: *positive
        mixtures: {type: array, minItems: 1, items: {type: array, items: *positive, minItems: 2, maxItems: 2}}
        replicates: *count
        report: {type: array, minItems: 1, items: {type: string}}
        scan:
          type: object
          additionalProperties: false
          required: [starts, replicates]
          properties: {starts: *axis, replicates: *count}
        seed: *seed
  custom:
    description: Free space for the settings of your own rules.
    type: object
