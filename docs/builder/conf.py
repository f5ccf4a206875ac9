"""Sphinx's settings. Nothing is fetched, when the site is built or when it is read."""

from compcore import __version__ as release  # noqa: F401

project = html_title = "compcore"
copyright = "The compcore developers"
extensions = ["myst_parser"]
myst_heading_anchors = 3
myst_enable_extensions = ["deflist"]
html_theme = "furo"
html_copy_source = False
html_static_path, html_css_files = ["static"], ["manual.css"]
smartquotes = False  # they would turn the two dashes of a flag into one
toc_object_entries = False  # each function has a heading already
