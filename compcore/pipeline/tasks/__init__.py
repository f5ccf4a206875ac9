"""The work of each rule, in a module of its own so that its code can be fingerprinted."""
