"""The report as one HTML file that needs no network."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from rehabflow.report.association import association_section, published_section
from rehabflow.report.blocks import Fold, Material, Section, Text, table
from rehabflow.report.clinical import clinical_section
from rehabflow.report.decoding import decoding_section
from rehabflow.report.feedback import feedback_section
from rehabflow.report.flow import NOTE_HEADERS, flow_section, quality_section
from rehabflow.report.gait import gait_section
from rehabflow.report.lfp import lfp_published_section, lfp_section
from rehabflow.report.methods import methods_section
from rehabflow.report.physiology import physiology_section
from rehabflow.report.prognosis import prognosis_section
from rehabflow.report.tdcs import tdcs_section

SECTIONS = (
    flow_section,
    clinical_section,
    physiology_section,
    association_section,
    prognosis_section,
    published_section,
    decoding_section,
    feedback_section,
    tdcs_section,
    gait_section,
    lfp_section,
    lfp_published_section,
    quality_section,
)


def render(template: str, **values: Any) -> str:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    return (
        jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
        .get_template(template)
        .render(values)
    )


def render_report(material: Material, provenance: Mapping[str, Any]) -> str:
    sections = [section for write in SECTIONS if (section := write(material)).blocks]
    exclusions = material.tables["exclusions"]
    return render(
        "report.html",
        name=material.name,
        description=material.settings.description,
        simulated=material.settings.is_simulated,
        unusable=table(exclusions[exclusions.kind == "recording"], NOTE_HEADERS),
        findings=[sentence for section in sections for sentence in section.findings],
        sections=[*sections, methods_section(material, sections), _provenance(provenance)],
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
