"""`compute_<kind>(panel, models, stem)` writes its data files."""
