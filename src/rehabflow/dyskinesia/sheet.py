"""The columns of the recordings sheet that describe a field-potential recording."""

import re
from functools import partial
from statistics import fmean

from rehabflow.dyskinesia.files import state_of
from rehabflow.dyskinesia.settings import Lfp
from rehabflow.study.cells import BadCell, parse_number, parse_side
from rehabflow.study.model import Record
from rehabflow.study.sheet import Row, Sheet

LFP_COLUMNS = ("injection_s", "dyskinesia_s", "dyskinesia_side", "target", "left_mni", "right_mni")


def lfp_details(sheet: Sheet, row: Row, settings: Lfp) -> Record:
    injection_s, dyskinesia_s = (sheet.number(row, column, 0) for column in ("injection_s", "dyskinesia_s"))
    is_on_file = state_of(row.cells.get("condition"), row.cells.get("session")) == "on"
    if dyskinesia_s is not None and dyskinesia_s < settings.period_s and not is_on_file:
        fault = f"ON would start at {dyskinesia_s:g} s and overlap OFF, the first {settings.period_s:g} s"
        sheet.problem(row, "dyskinesia_s", fault, "Correct it, or shorten lfp.period_s.")
    elif dyskinesia_s is not None and dyskinesia_s < (injection_s or 0):
        sheet.problem(
            row, "dyskinesia_s", "dyskinesia comes before the injection", "Give both in seconds from the file's start."
        )
    places = {f"{side}_mni": sheet.read(row, f"{side}_mni", partial(_midpoint, side)) for side in ("left", "right")}
    seen = {"dyskinesia_s": dyskinesia_s, "dyskinesia_side": sheet.read(row, "dyskinesia_side", _body_side)}
    return {"injection_s": injection_s, **seen, "target": sheet.text(row, "target"), **places}


def _body_side(text: str) -> str:
    return "bilateral" if text.casefold() in ("bilateral", "both", "ambos") else parse_side(text)


def _midpoint(side: str, text: str) -> list[float]:
    parts = [part for part in re.split(r",?[\s;]+", text.strip("()[]")) if part]
    values = [parse_number(part.replace(",", "."), ".") for part in (parts[0].split(",") if len(parts) == 1 else parts)]
    if len(values) not in (3, 6):
        raise BadCell(
            f"'{text}' is not a place", "Write x y z in MNI mm, for the midpoint or for each of the two contacts."
        )
    if any((x < 0) != (side == "left") for x in values[::3]):
        raise BadCell(f"'{text}' is not in the {side} hemisphere", "In MNI space, x is negative on the left.")
    return [fmean(values[axis::3]) for axis in range(3)]
