"""The offline HTML pages: the gallery, and one page for each analysis."""
