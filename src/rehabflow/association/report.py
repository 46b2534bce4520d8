"""What goes with recovery: the sections of the report, the tables of a manuscript, and the headline figures."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.association import latex
from rehabflow.association.evidence_report import evidence_section
from rehabflow.association.published_report import published_section
from rehabflow.association.search_report import search_section
from rehabflow.core.language import N_

SECTIONS = (evidence_section, search_section, published_section)
LATEX = {
    "evidence": (N_("Declared hypotheses, omnibus tests and named features"), latex.evidence),
    "association": (N_("Searches"), latex.searches),
    "association_terms": (N_("Coefficients of the chosen models"), latex.search_terms),
    "published": (N_("Published equations, refitted"), latex.equations),
    "published_terms": (N_("Published coefficients, refitted"), latex.equation_terms),
}


def metrics(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if len(searches := tables.get("association", pd.DataFrame())):
        verdicts = {name: (searches.verdict == name).sum() for name in ("supported", "suggestive")}
        found["association"] = {
            "searches": len(searches),
            "smallest_p_selection": searches.p_selection.min(),
            **verdicts,
        }
    if len(evidence := tables.get("evidence", pd.DataFrame())):
        found["evidence_supported"] = (evidence.verdict == "supported").groupby(evidence.kind).sum().to_dict()
        for row in evidence[evidence.kind == "hypothesis"].itertuples():
            figures = {} if pd.isna(row.r) else {"n": int(row.n), "r": row.r, "p_corrected": row.p_corrected}
            key = f"{row.name}-{row.matrix}-{row.outcome}"
            found.setdefault("hypotheses", {})[key] = figures | {"verdict": row.verdict}
    return found
