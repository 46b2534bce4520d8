"""What each analysis needs of a study as a whole."""

import sys
from collections import Counter
from importlib.util import find_spec

from rehabflow.errors import Problem, listing, suggestion
from rehabflow.feature_names import family_names
from rehabflow.notes import Note
from rehabflow.study.model import READS, Study
from rehabflow.study.settings import Settings


def outcomes_without_gain(study: Study) -> list[Note]:
    """Outcomes that have scores but get no model, which is most often a fault in `visits`."""
    first, last = study.settings.visits[0], study.settings.visits[-1]
    reason = f"No models: nobody has a score at both {first} and {last}, the first and last of `visits`."
    names = [name for name in study.settings.outcomes if name in study.scales and name not in study.outcomes]
    return [Note(None, None, f"gain in {name}", reason, "analysis") for name in names if first != last]


def unmet_needs(study: Study) -> list[Problem]:
    """Settings that are valid by themselves, but not enough for this study's data."""
    settings: Settings = study.settings
    file = str(study.folder / "study.yaml")
    problems = []
    hands = {row["paretic_hand"] for row in study.participants if row["participant_id"] in study.recorded("eeg")}
    for hand in sorted(hands - {None, *settings.eeg.events} if "task" not in settings.eeg.events else []):
        remedy = "Give `task: [label]`, or `left: [label]` and `right: [label]`."
        problems.append(Problem(file, "eeg.events", f"there is no cue for a paretic {hand} hand", remedy))
    crosses = study.scales and any(row["sequence"] for row in study.participants)
    if crosses and len(settings.visits) > 3 and not settings.crossover_periods:
        fault = f"this crossover has {len(settings.visits)} visits, so it is not clear which of them bound its periods"
        problems.append(Problem(file, "periods", fault, "Write `periods: [[FIRST, LAST], [FIRST, LAST]]`."))
    for analysis in (name for name in settings.analyses if name != "recovery" and not study.read_by(name)):
        remedy = f"List its {listing(READS[analysis])} files in the recordings sheet, or remove it from `analyses`."
        problems.append(Problem(file, "analyses", f"there is no recording for {analysis}", remedy))
    if study.read_by("decoding") and "eegnet" in settings.decoding.decoders and not find_spec("torch"):
        remedy = f"Install it with: {sys.executable} -m pip install torch==2.13.0"
        problems.append(Problem(file, "decoding.decoders", "eegnet needs PyTorch, which is not installed", remedy))
    if study.read_by("decoding") and not (
        settings.eeg.events
        and (
            settings.eeg.rest_s[1] <= settings.decoding.window_s[0]
            or settings.eeg.rest_s[0] >= settings.decoding.window_s[1]
        )
    ):
        problems.append(
            Problem(file, "decoding", "eeg.events is empty, or window_s overlaps eeg.rest_s", "Correct it.")
        )
    conditions = {run.name: study.details[run.name]["condition"] for run in study.read_by("tdcs")}
    if unnamed := [name for name, condition in conditions.items() if not condition]:
        problems.append(
            Problem("recordings", "column condition", f"tdcs needs the dose of {listing(unnamed, 5)}", "Fill it in.")
        )
    elif conditions and settings.tdcs.sham.casefold() not in {name.casefold() for name in conditions.values()}:
        fault = f"no condition is '{settings.tdcs.sham}', only {listing(sorted({*conditions.values()}))}"
        problems.append(Problem(file, "tdcs.sham", fault, "Name the reference condition here."))
    tasks = settings.eeg.active_tasks
    if study.read_by("feedback") and (not tasks or settings.feedback.task not in (None, *tasks)):
        problems.append(
            Problem(file, "feedback.task", f"eeg.events has the tasks {listing(tasks)}", "Name one of them.")
        )
    labels = Counter(label for own in settings.eeg.events.values() for label in {*own})
    shared = [label for label, count in labels.items() if count > 1]
    if shared and any(study.read_by(name) for name in ("decoding", "feedback", "tdcs")):
        remedy = "Give each label to one task. With `left` and `right`, recovery needs no `task`."
        problems.append(Problem(file, "eeg.events", f"several tasks have the label {listing(shared)}", remedy))
    surgeries = Counter((run.participant_id, run.session) for run in study.read_by("dyskinesia"))
    if surgeries and not settings.lfp.channels:
        problems.append(
            Problem(file, "lfp.channels", "no channel is named", "Write `channels: {left: NAME, right: NAME}`.")
        )
    for participant, session in (key for key, count in surgeries.items() if count > 1):
        fault = f"{participant} has several lfp files in the session {session}"
        problems.append(
            Problem(
                "recordings", "column session", fault, "OFF and ON must be in one file: give each file its own session."
            )
        )
    known = family_names(settings.eeg.bands)
    for family in settings.association.families:
        if family not in known:
            remedy = f"{suggestion(family, known)}The families are: {listing(known)}."
            problems.append(Problem(file, "association.families", f"'{family}' is not a family", remedy))
    return problems
