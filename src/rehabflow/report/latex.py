"""The model tables as LaTeX, for the booktabs and longtable packages."""

import re
from collections.abc import Mapping

import pandas as pd

from rehabflow.core.language import say, say_each
from rehabflow.pipeline.topics import TOPICS
from rehabflow.writing.blocks import table

ESCAPES = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
}
ESCAPES |= {"²": r"\textsuperscript{2}", "–": "--", "|": r"\textbar{}", **{mark: f"\\{mark}" for mark in "&%$#_{}"}}


def escape(text: str) -> str:
    return re.sub(".", lambda match: ESCAPES.get(match[0], match[0]), " ".join(text.split()))


def latex_tables(tables: Mapping[str, pd.DataFrame], simulated: bool) -> dict[str, str]:
    layouts = {
        name: topic.module("report").LATEX[name] for topic in TOPICS for name in topic.latex_tables if name in tables
    }
    texts = {}
    for name, (caption, columns) in layouts.items():
        # The columns are headers marked with N_, or a function that rearranges the table and says its headers.
        frame, headers = columns(tables[name]) if callable(columns) else (tables[name], say_each(columns))
        title = say("{title} (simulated data)", title=say(caption)) if simulated else say(caption)
        shown = table(frame, headers)
        # The empty group keeps a leading [ or * from being read as part of the line break before it.
        header, *rows = ("{}" + " & ".join(map(escape, row)) + r" \\" for row in [shown.headers, *shown.rows])
        lines = [
            r"{\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\begin{{longtable}}{{{''.join('r' if numeric else 'l' for numeric in shown.numeric)}}}",
            rf"\caption{{{escape(title)}}}\label{{tab:{name.replace('_', '-')}}} \\",
            *(r"\toprule", header, r"\midrule", r"\endfirsthead", r"\toprule", header, r"\midrule", r"\endhead"),
            *rows,
            r"\bottomrule",
            r"\end{longtable}}",
        ]
        texts[name] = "\n".join(lines) + "\n"
    return texts
