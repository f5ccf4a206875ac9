"""Proofs by interval subdivision: in the plane, and on the faces of any number of states."""
