"""Did the treatment change the brain? Measures compared between arms, by the model of the primary result."""

import pandas as pd

from rehabflow.clinical import messages
from rehabflow.clinical.columns import MEASURE_EFFECT_TABLE
from rehabflow.clinical.design import Design
from rehabflow.clinical.effect_rows import TREATMENT
from rehabflow.clinical.trial import Comparisons, with_tests
from rehabflow.core.catalogue import Catalogue
from rehabflow.core.notes import Note
from rehabflow.stats.correction import holm


def measure_effects(
    measures: pd.DataFrame, visits: list[str], design: Design, catalogue: Catalogue
) -> tuple[pd.DataFrame, list[Note]]:
    """Of trial.measures, or else of those that their topics declare as worth a look. One visit is tested for each."""
    declared = [catalogue[name].name for name in design.trial.measures]
    at_visits = measures[measures.session.isin(visits)].dropna(subset="value")
    names = declared or [name for name in catalogue.in_order(at_visits.measure.unique()) if catalogue[name].is_compared]
    rows, notes = [], []
    for name in names:
        values = at_visits[at_visits.measure == name].pivot(index="participant_id", columns="session", values="value")
        found, remarks = _compare(name, values.reindex(design.people.index, columns=visits).astype(float), design)
        rows += [
            row | {"measure": name, "unit": catalogue[name].kind.unit, "declared": bool(declared)} for row in found
        ]
        notes += remarks
        if declared and not found:
            notes.append(Note(None, None, name, messages.MEASURE_NOT_COMPARED(), "warning"))
        elif not found and (design.is_crossover or design.is_parallel):
            notes.append(Note(None, None, name, messages.MEASURE_NOT_EXPLORED(), "analysis"))
    table = with_tests(pd.DataFrame(rows).reindex(columns=MEASURE_EFFECT_TABLE))
    return table.assign(p_corrected=holm(table.p)), notes


def _compare(name: str, values: pd.DataFrame, design: Design) -> tuple[list[dict[str, object]], list[Note]]:
    """At the primary visit; or where nobody was measured then, at the last at which anyone was."""
    runs, measured = Comparisons(name, values, design), list(values.columns[values.notna().any()])
    if values.columns[0] not in measured or len(measured) < 2:
        return [], []
    if design.is_crossover:
        if {*design.period_bounds} <= {*measured}:
            runs.crossover()
            rows = [row | {"visit": design.periods[-1][-1]} for row in runs.rows if row["term"] == TREATMENT]
        else:  # measured before and after the first period alone, it still compares the two treatments
            if {*design.periods[0]} <= {*measured}:
                runs.first_period()
            rows = runs.rows
    elif design.is_parallel:
        runs.mmrm("mmrm", design.adjustment)
        visit = design.trial.primary_visit if design.trial.primary_visit in measured else measured[-1]
        rows = [row for row in runs.rows if row["visit"] == visit]
    else:
        return [], []
    # A note for each person would repeat what the exclusions say of their recordings.
    return rows, [note for note in runs.notes if note.kind != "participant"]
