"""The file of fitted prognosis models, `models/prognosis_models.json`. docs/prognosis.md describes the format."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.errors import refusal
from rehabflow.core.files import PathLike, read_json, write_json
from rehabflow.prognosis.bounded import Bounded
from rehabflow.prognosis.conformal import Errors
from rehabflow.prognosis.fitted import Fitted, Forest, Linear
from rehabflow.prognosis.inputs import Context, Levels
from rehabflow.prognosis.settings import Prognosis
from rehabflow.study.settings import Scale

FORMAT = "rehabflow-prognosis"
VERSION = 3
KINDS = {"linear": Linear, "forest": Forest, "bounded": Bounded}
RULES_OF_VERSION = {1: 1, 2: 2, 3: 2}  # the measuring rules behind a file that does not state them


def store_model(fitted: Fitted, errors: Errors, skill: Mapping[str, Any]) -> dict[str, Any]:
    kind = next(name for name, model_type in KINDS.items() if isinstance(fitted.model, model_type))
    measured = {"errors": errors.scaled, "spread": list(errors.spread), "skill": dict(skill)}
    return {"kind": kind, "medians": fitted.medians, **fitted.model._asdict(), **measured}


def store_outcome(
    scale: Scale,
    inputs: pd.DataFrame,
    levels: Levels,
    context: Context,
    features: list[str],
    settings: Prognosis,
    models: Mapping[str, Any],
) -> dict[str, Any]:
    return {
        "scale": scale.model_dump(),
        "inputs": list(inputs.columns),
        "lowest": inputs.min().to_numpy(),
        "highest": inputs.max().to_numpy(),
        "covariates": dict(levels),
        "context": dict(context),
        "features": features,
        "days": settings.days,
        "interval_level": settings.interval_level,
        "models": dict(models),
    }


def write_models(
    outcomes: Mapping[str, Any], study: Mapping[str, Any], made_by: Mapping[str, Any], path: PathLike
) -> None:
    """`study` says what the models were fitted on: its name, whether it is simulated, and its settings."""
    # Models that know no site or arm stay at version 2, which earlier releases can read.
    version = VERSION if any(stored.get("context") for stored in outcomes.values()) else 2
    write_json(
        {
            "format": FORMAT,
            "version": version,
            "made_by": dict(made_by),
            "study": dict(study),
            "outcomes": dict(outcomes),
        },
        path,
        indent=None,
    )


def read_models(path: Path) -> dict[str, Any]:
    try:
        content = read_json(path)
    except (OSError, ValueError) as error:
        raise refusal(path, "", f"the fitted models cannot be read ({error})", "Run the study again.") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise refusal(path, "", "this is not a file of prognosis models", "Run the study again.")
    if content.get("version") not in range(1, VERSION + 1):
        raise refusal(
            path, "", f"format version {content.get('version')} is from a newer rehabflow", "Upgrade rehabflow."
        )
    study = content["study"]
    study.setdefault("measuring_rules", RULES_OF_VERSION[content["version"]] if study.get("settings") else None)
    return content


def load_model(outcome: Mapping[str, Any], name: str) -> Fitted:
    stored = outcome["models"][name]
    kind: Any = KINDS[stored["kind"]]
    values = [stored[field] for field in kind._fields]
    model = kind(*(np.array(value) if isinstance(value, list) else value for value in values))
    return Fitted(np.array(stored["medians"]), model, (outcome["scale"]["min"], outcome["scale"]["max"]))


def load_errors(outcome: Mapping[str, Any], name: str) -> Errors:
    """Version 1 has no `spread`: its intervals have one width."""
    stored = outcome["models"][name]
    errors = Errors(np.array(stored["errors"]))
    return errors._replace(spread=tuple(stored.get("spread", errors.spread)))
