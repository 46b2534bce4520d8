"""Which tables and figures a study has data for. Paths count from the study's results folder."""

from typing import Any

from rehabflow.study.model import Study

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
}
STAGES = {
    "signals": ("recordings", "epochs", "participants"),
    "models": ("tables", "features", "models", "steps", "export", "metrics.json"),
    "figures": ("figures", "latex", "report.html", "provenance.json"),
}
ARRAYS = {"time_frequency": ("eeg", "maps.npz"), "mep": ("tms", "traces.npz")}


def searches(study: Study) -> list[tuple[str, str]]:
    """Matrix and outcome of each association job."""
    return [(matrix, outcome) for matrix in study.matrices for outcome in study.outcomes]


def tables(study: Study) -> dict[str, str]:
    """Name -> path of each of the study's tables."""
    planned: dict[str, dict[str, Any]] = {
        "tables": {
            "participants": True,
            "clinical": study.clinical,
            **dict.fromkeys(["sessions", "recordings"], study.runs),
            **{name: study.recorded(modality) for name, modality in GATHERED.items()},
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
    modality, name = ARRAYS.get(family, ("", ""))
    return [f"participants/{participant}/{name}" for participant in study.recorded(modality)]


def signal_notes(study: Study) -> list[str]:
    """The notes of the jobs that open recordings."""
    steps = {"eeg": "epochs", "tms": "mep"}
    return [
        f"participants/{who}/{step}_notes.tsv" for modality, step in steps.items() for who in study.recorded(modality)
    ]


def notes(study: Study) -> list[str]:
    planned = tables(study)
    return [
        *signal_notes(study),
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
