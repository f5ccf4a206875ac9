"""config/config.yaml. Each section maps names of the user's choice to entries."""

from typing import Any

from compcore.analysis.entry import BasinsEntry
from compcore.cubes.entry import SweepEntry
from compcore.defence.entry import DefenceEntry
from compcore.fitting.counts.entry import FitEntry, StudyEntry
from compcore.fitting.generations.entry import GenerationsEntry
from compcore.fitting.trials.entry import FeedingEntry
from compcore.reports.catalogue_entry import CatalogueEntry
from compcore.reports.figures.entry import DraftEntry
from compcore.reports.survey_entry import SurveyEntry
from compcore.support.entries import Entry, FileName


class Config(Entry):
    models: dict[str, SurveyEntry] = {}
    sweeps: dict[FileName, SweepEntry] = {}
    basins: dict[FileName, BasinsEntry] = {}
    defence: dict[FileName, DefenceEntry] = {}
    fits: dict[FileName, FitEntry] = {}
    feeding: dict[FileName, FeedingEntry] = {}
    generations: dict[FileName, GenerationsEntry] = {}
    studies: dict[FileName, StudyEntry] = {}
    catalogues: dict[FileName, CatalogueEntry] = {}
    draft: dict[FileName, DraftEntry] = {}  # coarser grids for the panels of some figure files
    custom: dict[str, Any] = {}  # free space for users' own rules
