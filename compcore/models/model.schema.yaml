$schema: https://json-schema.org/draft/2020-12/schema
description: A model of two populations. The model's name is the file's stem.
type: object
additionalProperties: false
required: [equations]
properties:
  title:
    description: Plain text for pages and labels.
    type: string
    maxLength: 200
  description:
    description: Plain text for the model's page.
    type: string
  equations:
    description: The rate of change of each population, under its name. The first is species 1.
    type: object
    minProperties: 2
    maxProperties: 2
    problem: a model has exactly two equations, one for each population.
    additionalProperties: {type: [string, number]}
  parameters:
    description: A default, with the domain [0, inf), or a default and a domain.
    type: object
    maxProperties: 24
    problem: a model has at most 24 parameters.
    additionalProperties:
      type: [number, object]
      additionalProperties: false
      required: [default]
      properties:
        default: {type: number}
        domain: {type: string}
  axes:
    description: The two parameters of the model's own map, each with its range.
    type: object
    minProperties: 2
    maxProperties: 2
    problem: a map has two axes.
    additionalProperties:
      type: array
      items: {type: number}
      minItems: 2
      maxItems: 2
      problem: give the two ends of the range.
