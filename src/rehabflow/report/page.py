"""The report as one HTML file that needs no network."""

import json
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from rehabflow.core.language import listing
from rehabflow.report.flow import flow_section
from rehabflow.report.opening import answers, warnings_by_cause
from rehabflow.writing.blocks import Fold, Material, Section, Text, cell, count, table

EACH = "Each participant"
VERDICT_WORDS = {"keep": "kept", "reject": "rejected", "none": "removed", "bad": "marked bad", "good": "marked good"}
VERDICT_WORDS |= {"positive": "set to positive", "negative": "set to negative"}


def render(template: str, **values: Any) -> str:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    return (
        jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
        .get_template(template)
        .render(values)
    )


def render_report(material: Material, modules: Sequence[str], provenance: Mapping[str, Any]) -> str:
    """`modules` names the report module of each of the study's topics."""
    sections = [write(material) for name in modules for write in import_module(name).SECTIONS]
    joined: dict[str, Section] = {}
    for section in sections:
        joined.setdefault(section.title, Section(section.title)).blocks += section.blocks
        joined[section.title].findings += section.findings
    details = [block for section in sections for block in section.details]
    methods = [text for section in sections for text in section.methods] + _review_methods(material)
    shown = [
        flow_section(material, sections),
        *joined.values(),
        Section(EACH, details),
        Section("Methods", [Text(text) for text in methods]),
        _provenance(provenance),
    ]
    pages = {}
    for person in material.tables["participants"].participant_id:
        if blocks := [block for section in sections for block in section.pages.get(person, [])]:
            pages[person] = [_who(material, person), *blocks]
    findings = [section for section in joined.values() if section.findings and section.blocks]
    return render(
        "report.html",
        name=material.name,
        description=material.settings.description,
        simulated=material.settings.is_simulated,
        warnings=warnings_by_cause(material),
        answers=answers(material, sections),
        findings=findings,
        sections=[section for section in shown if section.blocks or (section.title == EACH and pages)],
        each=EACH,
        pages=pages,
    )


def _who(material: Material, person: str) -> Text:
    people = material.tables["participants"]
    known = people[people.participant_id == person].iloc[0].drop("participant_id").dropna()
    return Text("; ".join(f"{name.replace('_', ' ')}: {cell(value)}" for name, value in known.items()), "soft")


def _review_methods(material: Material) -> list[str]:
    if not material.has("reviewed"):
        return []
    rows = material.tables["reviewed"]
    verdicts = rows.reason.str.extract(r": (\S+)\.$")[0].replace(r"^[\d.]+$", "moved", regex=True)
    counts = (
        f"{count(number, kind, 'statuses' if kind == 'status' else None)} {VERDICT_WORDS.get(verdict, verdict)}"
        for (kind, verdict), number in rows.groupby(["item", verdicts]).size().items()
    )
    return [
        f"A reviewer's verdicts overruled the automatic ones in {count(rows.participant_id.nunique(), 'participant')}:"
        f" {listing(counts)}. The review page hides visit and group unless it is asked to show them."
    ]


def _provenance(provenance: Mapping[str, Any]) -> Section:
    software = ", ".join(f"{name} {version}" for name, version in provenance["software"].items())
    files = pd.DataFrame(provenance["inputs"].items(), columns=["file", "sha256"])
    settings = pd.DataFrame(
        [
            (f"{key}.{inner}".rstrip("."), json.dumps(value, ensure_ascii=False))
            for key, group in provenance["settings"].items()
            for inner, value in (group if isinstance(group, dict) else {"": group}).items()
        ],
        columns=["setting", "value"],
    )
    blocks = [
        Fold("Settings", [table(settings, {"setting": "Setting", "value": "Value"})]),
        Fold("Input files", [table(files, {"file": "File", "sha256": "SHA-256"})]),
    ]
    return Section("Provenance", [Text(f"Made with {software}. The same record is in provenance.json."), *blocks])
