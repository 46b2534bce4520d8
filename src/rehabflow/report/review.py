"""The review page: one script of data for each participant, and the page that loads one at a time."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from rehabflow.core.files import plain
from rehabflow.core.hashes import digest
from rehabflow.report.page import render
from rehabflow.study.model import Record, Run
from rehabflow.study.review import COLUMNS
from rehabflow.study.settings import Settings


def participant_script(
    runs: Sequence[Run], modules: Mapping[str, str], affected: str, drop_shares: Mapping[str, float], settings: Settings
) -> str:
    """`modules` is by modality. Sessions come in an order that says nothing of their time."""
    views: list[dict[str, Any]] = []
    for modality, module in modules.items():
        if unreviewed := [replace(run, reviewed=()) for run in runs if run.modality == modality]:
            found = import_module(module).views(unreviewed, affected, drop_shares, settings)
            views += sorted(found, key=lambda view: digest([runs[0].participant_id, view["session"], view.get("side")]))
    return f"showParticipant({json.dumps(runs[0].participant_id)}, {json.dumps(plain(views))});\n"


def review_page(
    name: str, people: Sequence[str], files: Sequence[str], saved: Sequence[Record], simulated: bool
) -> str:
    """Identifiers may give the group away, and so may their order."""
    study = {
        "people": sorted(people, key=digest),
        "saved": saved,
        "columns": COLUMNS,
        "key": f"rehabflow review {digest([name, *files[:1]])}",
    }
    return render("review.html", name=name, simulated=simulated, study=study)
