"""From a figure's entry in the configuration to its data files, and from those to its image."""
