"""What orbits say: attractors, basins, invasion rates and portraits."""
