# What each argument and key means. A name is looked up under its owner, and then under `anywhere`.
anywhere:
  model: The name of a built-in model, or of one in `config/models`.
  parameters: Values for the model's parameters. Text such as `1 / c12` ties one to others. The rest keep their defaults.
  title: Its title on the page.
  description: A few sentences, which stand under the title.
  in_all: Whether the target `all` builds it.
  seed: The seed of the random numbers. The same seed gives the same result.
  cycles: Whether to search for cycles, chaos and unbounded growth too.
  equilibria: Whether to store the interior equilibria and their eigenvalues too.
  templates: Free space for YAML anchors.
  axes: Two parameters, each with its range. The first runs across.
  file: The CSV, TSV or xlsx file.
  columns: The column that has each role, where its name does not show that.
  where: Keep only the rows that have these values, by column.
  sheet: The sheet of a workbook. `*` joins them all.
  decimal: The decimal mark, if the file does not show it.
  ignore: Columns to leave out.
  missing: More spellings of a missing value.
  skip: The numbers of rows to leave out.
  species: Which species to use, and in what order.
  date_format: How dates are written, such as `%d/%m/%Y`.
  scale: The scale of the abundances, which is `linear`, `log10`, `log2` or `ln`.
  detection_limit: Values below it are only known to be below it.
  wells: What the wells of a plate hold, such as `A1:H4` for a species or `blank`.
  separate: Whether each species grew by itself, although the file does not say so.
  weights: Whether means are weighted by their standard errors.
  units: With `data`, the model is fitted as it is written. With `scaled`, it gets the scales K1 and K2.
  noise: The law of the counting error.
  process: The chance in the populations themselves, which is `none`, `demographic` or `environmental`.
  fixed: Parameters to hold, each with its value.
  bounds: The lowest and the highest value of some parameters. Either may be empty.
  initial: The starting abundances, which are `free`, `observed`, or given by series and species.
  offset: Log-normal noise compares the logarithms of the values plus this.
  variance: Whether the counting error is `shared`, or `each` species has its own.
  added: The time at which a species was put in late, by its name.
  transfers: The times of serial transfers, and their dilution.
  lag: Whether each species waits for some time before it grows.
  generation: The time that one step of a map takes.
  differ: The parameters that get a value for each treatment, or `all`.
  starts: The number of points from which each search sets out.
  draws: The number of bootstrap draws.
  time_limit: The seconds that the intervals, the bootstrap and the tests may each take. The page says what was left out.
  duration: How long a trial lasts, unless a column says so.
  depletion: Whether the prey run down during a trial.
  replaced: Whether eaten prey were replaced, so that more can be eaten than were offered.
  focal: The focal species of a file that names none.
  rates: A table of each species' germination and seed survival.
  forms: The forms of competition to compare. By default, all of them.
  dead: Whether a share of the plants died, whatever their crowding. By default the zeros decide.
  size: The number of individuals in one unit of a state, or one such number for each state.
  start: The value of each state at the time 0.
  a: The rate at which prey join a cluster of k, for each free prey.
  b: The rate at which a prey leaves a cluster of k.
  c: The rate at which a fight with k prey breaks up.
  beta: The rate at which the predator kills in a fight with k prey.
  a0: The joining rate at k = 0, which is the rate of attack.
  h: The time that the predator takes to handle a prey.
  K: The largest size of a cluster. It may be infinite.
  closure: With `system`, nobody joins a full cluster. With `formula`, it breaks up instead.
  clusters: The rates of group defence. See [Group defence](group-defence.md).
  response: The name of a textbook response, in place of `clusters`.
  r: The growth rate of the prey.
  conversion: The predators that are born for each prey eaten.
  capacity: The carrying capacity of the prey.
  death: The death rate of the predators.
  label: Its name in the legend.
  names: Two names for the axes. Beyond two states, they are the states or species to project on.
  trapping: Whether to hatch the regions in which one species rises and the other falls.
  view: Beyond two states, `projection`, `invasions`, `year`, or the number of an attractor's time series.
  window: The largest value of each state that is shown.
  state: The state to draw. By default, the first.
  limits: The ends of the colour scale.
  series: The series to draw. By default, all of them.
  italic: Whether the names of the species are set in italics.
  colour: The name of its colour, such as `blue`, `orange` or `yellow`.
  text: What it says. Text between dollar signs is mathematics.
  from: Where it begins.
  to: Where it ends.

functions:
  model: The name of a model, the path of its file, or the result of `load_model`.
  parameters: Values by name. A number is fixed, and text such as `"1 / c12"` is a tie. Where axes are allowed, an array is one.
  time_limit: The seconds that the search for formulas may take. The work is counted and not timed, so results repeat.
  threads: How many cores to use. By default, `NUMBA_NUM_THREADS` or all that the process may use.
  times: The times at which to report the states.
  runs: The number of runs.
  path: The CSV, TSV or xlsx file.
  cube: The result of `sweep`.
basins: {axes: "The starts, as an array or one value under the name of each state.", starts: An axis for each state.}
Clusters: {parameters: Values for other names in the rates.}
explore: {port: "The port to listen on. By default 8417, or else a free one.", parameters: "A pair is the range of an axis, a number is a value, and text is a tie."}
extinction: {runs: "The most runs to simulate, where the master equation is too large.", lost_first: "A species, to draw its chance of being lost first instead of the mean time."}
fit: {data: "A file, or the result of `read_series`.", noise: "The law of the counting error: `normal`, `lognormal`, `poisson` or `negative_binomial`."}
fit_feeding: {response: The name of the functional response., trials: "A file, or the result of `read_trials`."}
fit_generations: {data: "A file, or the result of `read_generations`."}
PredatorPrey: {response: "The functional response, such as the result of `Clusters`."}
summarise: {cube: "The result of `sweep`, or the path of a stored cube."}
trajectories: {starts: "The starts, each with a value for every state.", tolerance: The relative error that each step may have.}
plots:
  ax: The matplotlib Axes to draw on. By default, those of a new figure.
  legend: Whether to add a legend.
  branches: The result of `branches`.
  data: The result of `extinction` over two axes.
  species: A species, to draw its chance of being lost first instead of the mean time.
  curves: The result of `threshold_curves`.
  quantity: What the colours show, which is `scenario`, `persistence`, `period` or `lyapunov_exponent`.
  portrait: The result of `portrait`.
  fit: What `to_dataset()` gives for the result of `fit`.
  against: What the residuals are drawn against, the fitted values or the time.
  log: Whether the abundances get a logarithmic axis.
commands:
  folder: the folder to make
  seed: the seed of the random numbers
  units: whether to fit the model as it is written, or with the scales K1 and K2

model:
  time: Whether the equations are rates (`continuous`) or next values (`discrete`).
  equations: The equation of each state.
  species: The states that belong to each species. A state that is left out is a resource.
  parameters: Each parameter's default, or a mapping.
  definitions: Names for parts of the equations. They may use each other.
  period: The period of the environment. The equations may then use the time `t`.
  seasons: Stretches of time that repeat, each with its own values.
  region: One inequality or several, which say where the model has a meaning.
  totals: Sums of states that stay constant, each with its value.
  events: The births and deaths for `simulate`, in place of those that are derived.
_ParameterEntry: {default: Its value where none is given., domain: "The values that it may take, such as `(0, inf)`."}
SeasonEntry: {name: Its name on the page., duration: How long it lasts., set: The values that names have during it., pulse: The new values of states at its end.}
EventEntry: {rate: How often it happens., change: By how many individuals it changes each state.}
Range: {start: The first value of an axis., stop: Its last value., num: The number of values., scale: Whether they are even on a `linear` or a `log` scale.}

config:
  models: The page of a model, in `results/models/NAME/`. The entry's name is the model's.
  sweeps: A cube in `results/cubes/NAME.nc`, with its summary in `results/summaries/`.
  basins: The end of each start, in `results/basins/NAME.nc`.
  defence: Tables of responses under group defence, in `results/defence/NAME/`.
  fits: The analysis of counts over time, in `results/fits/NAME/`.
  feeding: The analysis of feeding trials, in `results/feeding/NAME/`.
  generations: The analysis of offspring against neighbours, in `results/generations/NAME/`.
  studies: Simulated experiments that show what a design can detect, in `results/studies/NAME/`.
  catalogues: The scenarios that each of several models can give, in `results/catalogues/NAME/`. The target `extensions` builds it.
  draft: Coarser figures for a quick first look. The entry's name is that of a file of figures.
  custom: Anything, for your own rules.
sweeps:
  parameters: A number is fixed, text is a tie, and a list or a mapping is an axis.
  points: Lists of equal length, which give scattered points.
  shard_cells: The most cells that one job computes.
  slices: Maps to draw, each given by the values of the other axes.
defence: {markers: Whether to draw points instead of lines., N: The prey densities., clusters: The rates of group defence. A list is an axis., parameters: Values for other names in the rates.}
_ClusterKeys: {parameters: Values for other names in the rates.}
_ClusterAxes: {parameters: Values for other names in the rates.}
fits: {models: The models to compare., noise: The laws of the counting error to compare., process: The kinds of chance in the populations to compare.}
Transfers: {dilution: The fold by which each transfer dilutes., every: The time between two transfers., at: "Or else their times."}
_Columns:
  time: The time of each count.
  species: The name of the species that was counted.
  series: What tells the cultures apart.
  abundance: The counts. There may be one column for each species.
  treatment: The treatment, between whose levels parameters may differ.
  partner: The other species in the culture, counted or not.
  effort: The volume or the area that was counted.
  dilution: The dilution of the sample.
  error: The standard error of a mean.
  offered: The prey at the start of a trial.
  eaten: The prey that were eaten.
  left: The prey that were left.
  group: What splits the trials into sets with responses of their own.
  predators: The number of predators.
  duration: How long each trial lasted.
  sd: The standard deviation behind a mean.
  trials: The number of trials behind a mean.
  focal: The species of the focal individual.
  offspring: Its offspring.
  parents: The number of parents that had them.
  neighbours: The neighbours, with one column for each species.
  neighbour: The species of the neighbours, where each row names it.
  count: Their number.
  individual: What joins the several rows of one individual.
feeding: {responses: "The responses to compare. By default, all that apply."}
studies:
  model: The model that makes the data.
  rival: The model that it is compared with.
  parameters: The true values.
  spread: The standard deviation of the logarithm of the counting error.
  times: The times of the counts.
  alone: The start of each monoculture, as a share of its scale.
  mixtures: The starts of the mixtures, as such shares.
  replicates: The number of simulated experiments.
  report: The parameters whose estimates are shown.
  scan: A map of how often one mixture suffices, over its start.
Scan: {starts: The starts of each species to try., replicates: The experiments for each pair of them.}
catalogues: {models: The models. Each needs the parameters c12 and c21., ranges: "The range of each parameter, sampled evenly in the logarithm.", points: The number of samples for each model.}
draft: {cells: The most cells along an axis of any panel., points: The most points on a curve of any panel.}

figure_file:
  ours: Whether it redraws no publication. It then follows those that do in the gallery.
  format: Whether the figures are sized for a `page` or a `slide`.
  figures: The figures, by the names of their files.
  tables: Tables of the regimes of a plane, as CSV and LaTeX.
FigureEntry:
  caption: Its caption in the gallery. Expressions between dollar signs are typeset.
  ours: Whether the source has no such figure.
  format: "`page` or `slide`. By default, that of the file."
  columns: The number of panels in a row.
  layout: A string of the panels' letters for each row. A dot is a gap.
  size: The width and the height in inches, without the legend.
  panels: Its panels, in order.
RegimesEntry: {caption: Its caption in the gallery., axes: "Two parameters, each with its LaTeX."}
panel:
  kind: One of the kinds below.
  title: The text above it. Text between dollar signs is mathematics.
  published: The settings that come from the source, by name or as `K = 100`. The gallery marks the rest as chosen.
  xlabel: The label of the horizontal axis.
  ylabel: The label of the vertical axis.
  xlim: The ends of the horizontal axis.
  ylim: The ends of the vertical axis.
  xscale: Whether the horizontal axis is `linear` or `log`.
  yscale: Whether the vertical axis is `linear` or `log`.
  legend: The corner for a legend of its own, such as `upper left`.
  words: New words for entries of the legend.
  frame: A rectangle to draw, as its two ranges.
  labels: Texts to put on it.
  lines: Dotted lines to put on it.
  shows: What the data must show, or the build fails. For a map or a portrait, give names of [outcomes](scenarios.md#outcomes), such as `coexistence`.
  cells: The number of cells along each axis.
  log: The axes that are logarithmic.
  range: The ends of the horizontal axis.
  curves: Its curves.
  interior: The number of interior equilibria that it must have.
  quantity: What it draws.
  lost_first: A species, to draw its chance of being lost first instead of the mean time.
Label: {at: Where the text stands., to: Where a pointer from the text ends., halo: Whether it gets a white background.}
area: {points: The number of strengths.}
area.curves: {strength: The parameter that runs over the range., shows: "Its course: `rises`, `falls`, `falls_then_rises` or `rises_then_falls`. With `increasing`, `decreasing` or `constant`, only its ends are compared."}
bifurcation: {axes: "One parameter, with its range.", cycles: Whether to draw the orbit diagram of a map.}
diagram: {nodes: "Its circles, boxes and texts.", arrows: Its arrows.}
Node: {at: Its centre., size: The width and the height of a box., radius: The radius of a circle., align: How its text is aligned.}
Arrow: {bend: How far it curves., both: Whether it has two heads.}
defence.curves: {rate: A rate to draw against the size of a cluster., N: The prey density., shows: The shape that the response must have.}
growth: {per_capita: Whether to draw the growth of each individual against the size.}
growth.curves: {r: The growth rate., K: "The carrying capacity. Without it, growth is exponential.", x0: The size at the time 0.}
losses: {sizes: The numbers of individuals in one unit.}
losses.curves: {start: "The start. By default, the stable state with all present.", shows: Two numbers that its last value must lie between.}
map: {quantity: "What the colours show: `scenario`, `persistence`, `period` or `lyapunov_exponent`."}
nullclines: {crossings: How often the curves must cross.}
portrait: {in_roots: Whether to draw a sessile model in the roots of its states., cycles: The number of cycles that it must have.}
predation_map: {axes: The ranges of `capacity` and `death`.}
predation_portrait: {cycles: The number of cycles that it must have.}
surfaces: {axes: The ranges of `alpha` and `gamma`., upper: Whether to draw the larger root too.}
time_scales: {quantity: "`prey` over time, or the `distance` from the reduced model.", duration: How long the systems are followed., start: The prey and the predators at the time 0., epsilon: The ratios of the time scales.}

claim_file: {claims: The statements., in_all: Whether its rows are in the table that `all` builds.}
claim:
  place: Where the source says it.
  says: The statement in words. Expressions between dollar signs are typeset.
  sample: A range or a number for each variable.
  where: Definitions, in order.
  ties: Parameters that follow from others.
  given: The hypothesis, which is a condition on the sampled values.
  then: The conclusion.
  versus: Other values of some parameters, for `sinks_versus`.
  across: The parameter to move down and up.
  step: The share by which it moves.
  points: The number of points to sample.
  symbols: The positive symbols of an identity.
  equal: Two expressions that must be identical.
  also: More such pairs.
  example: Values to try first for a counterexample.
  polynomial: A printed polynomial of the equilibria, which must be the derived one up to a factor.
  corrected: Keys that replace its own if it fails. That form must hold.
  ours: Whether it is a remark that the source does not make.
  only: What the test shows, where that is less than the statement.
  implicit: Where the source takes a missing condition for granted.
  slip: Where the source has the right form.
  follows: The place of the row that has the cause.
finding_file: {findings: The questions.}
Finding:
  question: The question.
  source: Who asks it.
  answer: The answer, in which `{name}` stands for one of the numbers. Without one, the question is listed as open.
  numbers: Numbers to read from the results, by name.
  figure: The path of its picture, within `results`.
  page: The folder of a page with the full analysis, within `results`.
  known: How the answer is known.
  claims: The places of the rows that check it, by their file of claims. Each must hold.
Quantity:
  file: The path of a panel's curves, a JSON file or a CSV file, within `results`.
  curve: The label of a curve.
  at: The place at which its height is read.
  reaches: Or else the height whose place is read.
  path: The keys that lead to a value in a JSON file.
  distinct: The column of a CSV file whose distinct values are counted.
  where: Count only the rows with these values.
  percent: Whether to write it as a percentage.
