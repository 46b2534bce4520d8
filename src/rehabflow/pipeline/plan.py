"""Which tables and figures a study has data for. Paths count from the study's results folder."""

from collections import Counter
from typing import Any, NamedTuple

from rehabflow.study.model import Study


class Analysis(NamedTuple):
    """An analysis beside recovery. A job for each participant writes its `parts`.

    One more job joins each part into a table of the cohort, and adds the `tables` that need everyone.
    """

    parts: tuple[str, ...]
    tables: tuple[str, ...]
    has_arrays: bool = True
    prefix: str | None = None  # of its tables, where that is not its name


ANALYSES = {
    "decoding": Analysis(
        ("predictions", "counts", "spectra", "patterns", "replay", "replay_trace"),
        ("", "confusion", "roc"),
    ),
    "feedback": Analysis(
        ("r2", "choice", "runs", "accuracy", "tests", "coherence", "trends", "predictors"),
        ("group", "predictor_tests"),
        has_arrays=False,
    ),
    "tdcs": Analysis(("accuracy", "tests", "gains", "ers", "ers_tests"), ("doses", "ers_group"), has_arrays=False),
    "gait": Analysis(("bands", "accuracy", "trace"), ("group",)),
    "dyskinesia": Analysis(
        ("power", "hfo_ratio", "spectra", "contacts", "classifier", "movement", "events", "sweep", "laterality"),
        ("tests", "distance"),
        prefix="lfp",
    ),
}
# Tables that are each participant's own, one below the other.
GATHERED = {"erd": "eeg", "trials": "eeg", "coherence": "eeg", "mep": "tms", "mep_sweeps": "tms"}
ASSOCIATION = ("association", "association_terms", "association_stability", "association_fits", "association_shuffles")
PROGNOSIS = ("prognosis", "prognosis_predictions", "prognosis_frequencies")
# A family of figures is drawn when the study has any table of the first list; it also reads the second.
FIGURES = {
    "scales": (["scales"], ["clinical", "scale_tests"]),
    "strength": (["strength", "change"], []),
    "erd": (["erd"], ["therapy", "session_tests"]),
    "time_frequency": (["erd"], []),
    "coherence": (["coherence"], []),
    "trials": (["trials"], []),
    "mep": (["mep"], ["mep_sweeps"]),
    "slopes": (["slopes"], ["therapy"]),
    "correlations": (["correlations"], []),
    "association": (["association"], ["association_terms", "association_shuffles"]),
    "published": (["published"], ["published_terms"]),
    "prognosis": (["prognosis"], [*PROGNOSIS[1:]]),
    "decoding": (["decoding"], ["decoding_confusion", "decoding_roc", "decoding_patterns", "decoding_replay_trace"]),
    "exploration": (["decoding_counts"], ["decoding_spectra"]),
    "feedback": (
        ["feedback_r2"],
        [f"feedback_{name}" for name in ("choice", "accuracy", "coherence", "trends", "predictors", "predictor_tests")],
    ),
    "tdcs": (["tdcs_accuracy"], ["tdcs_ers"]),
    "gait": (["gait_trace"], ["gait_bands"]),
    "lfp": (["lfp_power"], ["lfp_hfo_ratio", "lfp_spectra", "lfp_contacts", "lfp_distance"]),
}
STAGES = {
    "signals": ("recordings", "epochs", "participants", "decoders"),
    "models": ("tables", "features", "models", "steps", "export", "metrics.json"),
    "figures": ("figures", "latex", "report.html", "provenance.json", "index.html"),
}
ARRAYS = {
    "time_frequency": ("recovery", "eeg", "maps.npz"),
    "mep": ("recovery", "tms", "traces.npz"),
    "exploration": ("decoding", "eeg", "decoding/arrays.npz"),
    "gait": ("gait", "eeg", "gait/arrays.npz"),
    "lfp": ("dyskinesia", "lfp", "dyskinesia/arrays.npz"),
}


def added(study: Study) -> list[str]:
    return [name for name in ANALYSES if name in study.settings.analyses]


def part_files(analysis: str) -> dict[str, str]:
    """Name -> path inside a participant's folder."""
    files = {name: f"{analysis}/{name}.tsv" for name in (*ANALYSES[analysis].parts, "notes")}
    return files | ({"arrays": f"{analysis}/arrays.npz"} if ANALYSES[analysis].has_arrays else {})


def table_names(analysis: str) -> dict[str, str]:
    """Its own short name for each table -> the name in `tables/`. The one named after the analysis is `scores`."""
    return {
        name or "scores": f"{ANALYSES[analysis].prefix or analysis}_{name}".rstrip("_")
        for name in (*ANALYSES[analysis].parts, *ANALYSES[analysis].tables)
    }


def listed_recordings(study: Study) -> list[tuple[str, str, str, str, int]]:
    readers = Counter(run for analysis in study.settings.analyses for run in study.read_by(analysis))
    return [(run.participant_id, run.session, run.modality, run.name, count) for run, count in readers.items()]


def searches(study: Study) -> list[tuple[str, str]]:
    """Matrix and outcome of each association job."""
    return [(matrix, outcome) for matrix in study.matrices for outcome in study.outcomes]


def tables(study: Study) -> dict[str, str]:
    """Name -> path of each of the study's tables."""
    planned: dict[str, dict[str, Any]] = {
        "tables": {
            "participants": True,
            "clinical": study.clinical,
            "sessions": study.runs,
            "recordings": listed_recordings(study),
            **{name: True for analysis in added(study) for name in table_names(analysis).values()},
            **{name: study.recorded(modality) for name, modality in GATHERED.items()},
            "lfp_published": study.settings.lfp.published,
            "strength": study.strength_visits,
            **dict.fromkeys(["therapy", "slopes", "session_tests"], study.has_therapy),
            **dict.fromkeys(["scales", "scale_tests", "trial_effects"], study.scales),
            "correlations": study.matrices,
            **dict.fromkeys(["exclusions", "warnings"], True),
        },
        "features": dict.fromkeys(study.matrices, True),
        "models": {
            **dict.fromkeys(ASSOCIATION, searches(study)),
            **dict.fromkeys(PROGNOSIS, study.outcomes),
            **dict.fromkeys(["published", "published_terms"], study.published and study.clinical),
        },
    }
    return {
        name: f"{folder}/{name}.tsv" for folder, names in planned.items() for name, wanted in names.items() if wanted
    }


def figure_folders(study: Study) -> list[str]:
    planned = tables(study)
    return [f"figures/{family}" for family, (needed, _) in FIGURES.items() if any(name in planned for name in needed)]


def figure_arrays(study: Study, family: str) -> list[str]:
    if family not in ARRAYS:
        return []
    analysis, modality, name = ARRAYS[family]
    return [f"participants/{participant}/{name}" for participant in study.recorded(modality, analysis)]


def signal_notes(study: Study) -> list[str]:
    """The notes of the jobs that open recordings."""
    steps = {"eeg": "epochs", "tms": "mep"}
    files = [(who, f"{step}_notes.tsv") for modality, step in steps.items() for who in study.recorded(modality)]
    files += [(who, f"{analysis}/notes.tsv") for analysis in added(study) for who in study.recorded(analysis=analysis)]
    return [f"participants/{who}/{name}" for who, name in files]


def notes(study: Study) -> list[str]:
    planned = tables(study)
    return [
        *signal_notes(study),
        *(["steps/decoding_notes.tsv"] if "decoding" in planned else []),
        *(f"participants/{who}/erd_notes.tsv" for who in study.recorded("eeg")),
        *(f"steps/{name}_notes.tsv" for name in ("strength", "slopes", *study.matrices, "scales") if name in planned),
        *(f"steps/association/{matrix}-{outcome}/notes.tsv" for matrix, outcome in searches(study)),
        *(f"steps/prognosis/{outcome}/notes.tsv" for outcome in study.outcomes),
    ]


def products(study: Study) -> list[str]:
    """Everything that a run leaves for its user."""
    planned = tables(study)
    has_models = any(path.startswith("models/") for path in planned.values())
    return [
        *planned.values(),
        *(f"epochs/{participant}" for participant in study.recorded("eeg")),
        *(["models/prognosis_models.json"] if "prognosis" in planned else []),
        *(f"decoders/{participant}" for participant in study.recorded(analysis="decoding")),
        *figure_folders(study),
        *(["export"] if study.scales else []),
        *(["latex"] if has_models else []),
        *("metrics.json", "report.html", "provenance.json"),
    ]


def stage_of(path: str) -> str:
    """Stages own whole folders, so that DVC can track each by itself."""
    return next(stage for stage, names in STAGES.items() if path.split("/")[0] in names)


def stage_products(study: Study) -> dict[str, list[str]]:
    """The files of the targets `signals`, `models` and `figures`."""
    signals = [
        f"participants/{who}/{name}.tsv" for name, modality in GATHERED.items() for who in study.recorded(modality)
    ]
    signals += sorted({f"recordings/{run.participant_id}" for run in study.runs if study.is_supplied})
    paths = [*signals, *notes(study), *products(study)]
    return {stage: [path for path in paths if stage_of(path) == stage] for stage in STAGES}


def fitted_on(study: Study) -> dict[str, Any]:
    """What is stored with fitted models, so that new patients' features can be checked against how these were made."""
    settings = study.settings
    measured = {"eeg": ["eeg", "erd", "coherence"], "tms": ["tms"]}
    sections = [name for modality, names in measured.items() if study.recorded(modality) for name in names]
    return {
        "name": study.name,
        "simulated": settings.is_simulated,
        "visits": settings.visits,
        "settings": {name: getattr(settings, name).model_dump(mode="json") for name in sections},
    }
