"""Active group defence (Suomenrinne-Nordvik 2017): from cluster dynamics to populations."""
