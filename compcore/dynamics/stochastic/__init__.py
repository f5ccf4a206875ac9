"""Whole individuals that are born and die at random."""
