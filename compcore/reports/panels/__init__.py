"""The kinds of panel. Each file is one kind, named after it; see `figures.panel`."""
