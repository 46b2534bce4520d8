"""The report's first screen: warnings by cause, and an answer to each question."""

import re
from collections.abc import Sequence

import pandas as pd

from rehabflow.report.flow import NOTE_HEADERS
from rehabflow.writing.blocks import (
    GOES_WITH,
    IMPROVED,
    PREDICTED,
    QUESTIONS,
    TRUSTED,
    Answer,
    Fold,
    Material,
    Section,
    count,
    table,
)

UNANSWERED = {
    IMPROVED: "It takes clinical scores at two visits.",
    GOES_WITH: "It takes EEG, TMS or other measurements beside the scores, in enough patients.",
    PREDICTED: "It takes scores at the first and last visits, in enough patients.",
}
CAUSE_WORDS = 6  # of a message, without its names and numbers, that tell its cause


def answers(material: Material, sections: Sequence[Section]) -> list[Answer]:
    """A study of something other than recovery is asked only about its data."""
    given = {section.answer.question: section.answer for section in sections if section.answer}
    given[TRUSTED] = _trust(material, [check for section in sections for check in section.checks])
    asked = QUESTIONS if "recovery" in material.settings.analyses else [TRUSTED]
    return [
        given.get(question)
        or Answer(
            question, "This study cannot say.", f"n = {len(material.tables['participants'])}", UNANSWERED[question]
        )
        for question in asked
    ]


def _trust(material: Material, checks: list[str]) -> Answer:
    tables, warnings = material.tables, len(material.tables["warnings"])
    lost = int((tables["exclusions"].kind == "recording").sum())
    verdict = "Read the warnings first." if warnings or lost else "No check found a fault."
    if material.has("recordings"):
        start = f"{tables['recordings'].used.sum()} of {count(len(tables['recordings']), 'recording')} were usable."
        seen = len(tables["reviewed"])
        checks = [
            start,
            *checks,
            f"A reviewer gave {count(seen, 'verdict')}." if seen else "No reviewer has given a verdict yet.",
        ]
    else:
        checks = [*checks, "There are no recordings, so only the sheets were checked."]
    return Answer(TRUSTED, verdict, count(warnings + lost, "warning"), " ".join(checks))


def warnings_by_cause(material: Material) -> list[Fold]:
    """Recordings that were lost come first, and then the commonest causes."""
    exclusions = material.tables["exclusions"]
    lost = exclusions[exclusions.kind == "recording"]
    folds = []
    for start, notes in [("Not used: ", lost), ("", material.tables["warnings"])]:
        groups = [rows for _, rows in notes.groupby(notes.reason.map(_cause), sort=False)]
        folds += [_fold(start, rows) for rows in sorted(groups, key=len, reverse=True)]
    return folds


def _cause(reason: str) -> str:
    plain = re.findall(r"(?<![\w'/.])[A-Z]?[a-z]+(?![\w'/])", re.sub(r"\(.*?\)|'.*?'", "", reason))
    return " ".join(plain[:CAUSE_WORDS])


def _fold(start: str, rows: pd.DataFrame) -> Fold:
    first = re.split(r"(?<=\.) (?=[A-Z])", rows.reason.iloc[0])[0]
    more = f" ({len(rows)} like this)" if len(rows) > 1 else ""
    return Fold(f"{start}{rows['item'].iloc[0]}: {first}{more}", [table(rows, NOTE_HEADERS)])
