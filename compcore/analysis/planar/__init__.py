"""Flows in the plane, whose cycles are the fixed points of a return map."""
