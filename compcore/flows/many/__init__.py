"""Orbits of flows in any number of states: cycles, chaos and heteroclinic cycles."""
