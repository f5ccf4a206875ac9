# The same pinned packages for conda. compcore itself comes from the checkout or the wheel that
# starts Snakemake, whose search path the scripts inherit.
name: compcore
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -r requirements.txt
