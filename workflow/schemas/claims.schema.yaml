$schema: https://json-schema.org/draft/2020-12/schema
description: config/claims/SOURCE.yaml. Each claim becomes a row of results/claims.
type: object
additionalProperties: false
required: [claims]
$defs:
  expressions: {type: object, additionalProperties: {type: [string, number]}}
  test:
    properties: &test
      says: {type: string, description: The statement in words.}
      sample:
        description: A range or a number for each variable. Ranges over two decades are logarithmic.
        type: object
        minProperties: 1
        additionalProperties: {type: [number, array], items: {type: number}, minItems: 2, maxItems: 2}
      where: {$ref: "#/$defs/expressions", description: "Definitions, in order."}
      ties: {type: object, additionalProperties: {type: string}}
      given: {type: string, description: The hypothesis.}
      then: {type: string, description: The conclusion.}
      across: {type: string, description: The parameter to move down and up.}
      step: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      points: {type: integer, minimum: 1}
      clusters: {$ref: "#/$defs/expressions", description: The cluster rates of group defence.}
      symbols: {type: array, items: {type: string}, description: Positive symbols.}
      equal: {type: array, items: {type: [string, number]}, minItems: 2, maxItems: 2}
      polynomial: {type: string, description: A printed equilibrium polynomial in the first state.}
properties:
  templates: {type: object, description: Free space for YAML anchors.}
  claims:
    type: array
    items:
      type: object
      additionalProperties: false
      required: [place, says]
      oneOf: [{required: [then, sample]}, {required: [equal, symbols]}, {required: [polynomial, symbols, model]}]
      problem: a claim has then and sample; or equal and symbols; or polynomial, symbols and model.
      properties:
        <<: *test
        place: {type: string}
        model: {type: string}
        corrected:
          description: What replaces parts of the claim if it fails. It is tested too, and must hold.
          type: object
          additionalProperties: false
          required: [says]
          properties: *test
