# snakemake --workflow-profile workflow/profiles/slurm all
executor: slurm
jobs: 100
retries: 2 # each retry doubles a job's memory and run time
latency-wait: 60
rerun-incomplete: true
keep-going: true

# Many clusters need these.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

# Jobs of a few seconds are sent in bundles, each of which runs on at most `cores` cores.
cores: 2
groups:
  compile_model: kernels
  compute_panels: panels
  draw_figure: figures
group-components:
  kernels: 10
  panels: 20
  figures: 20

set-threads:
  analyse_counts: 2
  run_study: 2

# The plugin otherwise first looks after 40 s, and then less and less often.
slurm-init-seconds-before-status-checks: 5
# Where Slurm keeps no accounts, sacct knows nothing and the run hangs. Then add:
# slurm-status-command: squeue
