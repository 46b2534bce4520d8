"""The report as one HTML file that needs no network."""

import json
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from rehabflow.report.flow import NOTE_HEADERS, flow_section
from rehabflow.writing.blocks import Fold, Material, Section, Text, table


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
    shown = [
        flow_section(material, sections),
        *joined.values(),
        Section("Each participant", [block for section in sections for block in section.details]),
        Section("Methods", [Text(text) for section in sections for text in section.methods]),
        _provenance(provenance),
    ]
    exclusions = material.tables["exclusions"]
    return render(
        "report.html",
        name=material.name,
        description=material.settings.description,
        simulated=material.settings.is_simulated,
        unusable=table(exclusions[exclusions.kind == "recording"], NOTE_HEADERS),
        findings=[sentence for section in sections if section.blocks for sentence in section.findings],
        sections=[section for section in shown if section.blocks],
    )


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
