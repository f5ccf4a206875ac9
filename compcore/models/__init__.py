"""Model files, their parser and their symbolic analysis."""
