# For each function its result and an example. The examples run in this order, on one page.
functions:
  attractors: [A DataFrame with one row for each attractor., 'print(cc.attractors("holling2", point)[["kind", "species", "u1", "u2"]])']
  basins:
    - A Dataset over the starts.
    - |
      xs = np.linspace(0.01, 1.2, 100)
      print(cc.basins("holling2", point, u1=xs, u2=xs)["share"].values)
  branches:
    - A DataFrame with one row for each point of a branch.
    - |
      branches = cc.branches("holling2", {"c12": np.linspace(0.01, 2.5, 100), "c21": 0.8, "c1": 3})
      print(branches.head(3))
  Clusters:
    - A response. Call it with prey densities. It has `derivative`, `distribution`, `error_bound`, `peak`, `limit` and `shape`.
    - |
      response = cc.Clusters(a=2, b=1, c=1.5, beta="(c)", K=32)
      print(response([1, 10]), response.shape)
  equilibria: [A DataFrame with one row for each equilibrium., 'print(cc.equilibria("holling2", point)[["u1", "u2", "kind"]])']
  explore:
    - A running explorer, with a `url` and `close()`.
    - |
      explorer = cc.explore("holling2", {"c12": (0, 3), "c21": (0, 2), "c1": 3})
      explorer.close()
  extinction: ["A DataFrame with one row for each species, or a Dataset over the axes.", 'print(cc.extinction("holling2", point, [0.8, 0.4], size=20))']
  fit:
    - A fit. [Fitting](fitting.md#in-python) lists its attributes and methods.
    - |
      fit = cc.fit("classical", "config/data/gause1934_paramecium.csv", noise="lognormal")
      print(fit.parameters["c12"], fit.intervals()["c12"])
  fit_feeding:
    - A fit, with `parameters`, `log_likelihood`, `aicc`, `dispersion`, `eaten()`, `intervals()`, `band()` and `residuals()`.
    - print(cc.fit_feeding("holling2", "config/data/synthetic_trials.csv").parameters)
  fit_generations:
    - A fit, with the best `form`, and the tables `comparison`, `parameters` and `pairs`.
    - print(cc.fit_generations("config/data/synthetic_annuals.csv", draws=20).form)
  invasion_rates: [A DataFrame with one row for each invader and attractor., 'print(cc.invasion_rates("holling2", point)[["invader", "residents", "rate"]])']
  load_model:
    - A model, with `name`, `title`, `states`, `species`, `equations`, `defaults` and `discrete`, and the SymPy expressions `rates` (for a map, `updates`) and `jacobian`.
    - print(cc.load_model("holling2").defaults)
  portrait: [A Dataset for `plots.phase_portrait`., 'portrait = cc.portrait("holling2", point)']
  PredatorPrey:
    - A system with `equilibria`, `attractors`, `sweep` and `portrait`, each of which takes a `capacity` and a `death` rate.
    - print(cc.PredatorPrey(response).attractors(capacity=3, death=0.12)["kind"])
  read_generations: [A DataFrame with one row for each focal individual., 'print(cc.read_generations("config/data/synthetic_annuals.csv").head(3))']
  read_series: [A DataFrame with one row for each count., 'print(cc.read_series("config/data/gause1934_paramecium.csv").head(3))']
  read_trials: [A DataFrame with one row for each trial., 'print(cc.read_trials("config/data/synthetic_trials.csv").head(3))']
  simulate: [A Dataset with each state over `run` and `time`., 'print(cc.simulate("holling2", point, [0.8, 0.4], [0, 5], size=50, runs=3)["u1"].values)']
  snakefile: [The path as text., 'workflow = cc.snakefile()']
  summarise:
    - A DataFrame with one row for each scenario.
    - |
      cube = cc.sweep("holling2", {"c12": 2 * xs, "c21": 2 * xs, "c1": 3})
      print(cc.summarise(cube)[["scenario", "share"]])
  sweep: ["A [cube](python.md#the-cube-format), which is an xarray Dataset.", 'print(cc.sweep("holling2", {"c12": [0.5, 1.5, 2.5], "c21": 0.8, "c1": 3})["outcome"].values)']
  threshold_curves: [A DataFrame with one row for each point of a curve., 'curves = cc.threshold_curves("holling2", {"c12": (0, 2.4), "c21": (0, 2.4)}, {"c1": 3})']
  thresholds: ["A list of formulas, each with a `kind`, an `expression` and `solve(name)`.", 'print(cc.thresholds("holling2", {"c2": 0})[-1].solve("c21"))']
  trajectories: [A Dataset with each state over the starts and the times., 'print(cc.trajectories("holling2", point, [[0.8, 0.4]], [0, 10])["u1"].values)']
  plots.bifurcation_diagram: [&axes The matplotlib Axes., cc.plots.bifurcation_diagram(branches)]
  plots.extinction_map:
    - *axes
    - |
      strengths = np.linspace(0.5, 2, 8)
      cc.plots.extinction_map(cc.extinction("classical", {"c12": strengths, "c21": strengths}, [1, 1], size=15))
  plots.outcome_map: [*axes, "cc.plots.outcome_map(cube, curves)"]
  plots.phase_portrait: [*axes, cc.plots.phase_portrait(portrait)]
  plots.residuals: [*axes, cc.plots.residuals(fit.to_dataset())]
  plots.trajectories: [*axes, 'cc.plots.trajectories(fit.to_dataset(), ["mixture"])']

commands:
  init: [It writes a Snakefile and a folder of configuration., sh, compcore init study]
  inspect: ["It also prints the equations as they were understood, the invasion rates and the outcome.", sh, compcore inspect holling2 c12=1.5 c21=0.8 c1=3]
  explore: [It serves the page until you press Ctrl-C., console, $ compcore explore holling2 c12=0:2 c1=3]
  fit: ["It prints a verdict, and writes a folder with `index.html`.", sh, compcore fit config/data/gause1934_paramecium.csv --check]
  feeding: ["It prints a verdict, and writes a folder with `index.html`.", sh, compcore feeding config/data/synthetic_trials.csv --check]
  generations: ["It prints a verdict, and writes a folder with `index.html` and `pairs.csv`.", sh, compcore generations config/data/synthetic_annuals.csv --check]

# For the sections that the project's own config.yaml does not use.
config:
  feeding: {mine: {file: config/data/synthetic_trials.csv, duration: 24, depletion: true}}
  draft: {seasons: {cells: 20, points: 3}}
