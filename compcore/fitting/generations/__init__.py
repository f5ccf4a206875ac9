"""One-generation experiments: offspring against neighbours, and who would coexist."""
