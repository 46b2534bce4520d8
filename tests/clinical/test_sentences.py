"""Each sentence that states a direction, both ways, on a scale where higher is better and on one where lower is."""

import numpy as np
import pandas as pd
import pytest
from helpers import settings
from language import Disguise, ListeningCanvas, english_in

from rehabflow.clinical.arms import arm_tables
from rehabflow.clinical.figures import arms as arm_figures
from rehabflow.clinical.findings import treatment_sentences
from rehabflow.clinical.primary import Change
from rehabflow.clinical.report import clinical_section
from rehabflow.clinical.scales import compare_visits, summarise_scale
from rehabflow.clinical.trial import trial_effects
from rehabflow.core.files import read_json
from rehabflow.core.language import speaking
from rehabflow.writing.blocks import Fold, Material, Table, Text

SCALES = {
    "arat": {"label": "UP", "min": 0, "max": 60, "mcid": 5},
    "icf": {"label": "DOWN", "min": 0, "max": 60, "mcid": 5, "higher_is_better": False},
}
PEOPLE = 24  # with under 14, Wilcoxon's test tries every permutation, which takes seconds
NOISE = [-1, 1, 0, 1, -1, 0]  # its median and mean are 0


def trial(scale, everyone=0, treated=0, design="group"):
    """Everyone's score moves by `everyone`, and by `treated` more under robot, or under a crossover's A."""
    chosen = settings(scales=SCALES, outcomes=[scale])
    is_first, noise = np.repeat([True, False], PEOPLE // 2), np.resize(NOISE, PEOPLE)
    pre = np.resize([30, 30, 25, 35, 35, 28], PEOPLE)
    people = pd.DataFrame({"group": None, "sequence": None, "affected_hemisphere": "left"}, range(PEOPLE))
    people = people.set_axis(pd.Index([f"P{number:02d}" for number in range(PEOPLE)], name="participant_id"))
    if design:
        people[design] = np.where(is_first, *(["robot", "sham"] if design == "group" else ["AB", "BA"]))
    post1 = pre + treated * is_first + np.resize([0, 1, -1, 0, 1, -1], PEOPLE)
    post2 = pre + everyone + treated * (is_first | (design == "sequence")) + noise
    scores = pd.DataFrame({"pre": pre, "post1": post1, "post2": post2}, people.index, dtype=float)
    clinical = scores.reset_index().melt("participant_id", var_name="visit", value_name=scale)
    periods = chosen.crossover_periods
    effects, _ = trial_effects(scale, scores, people, periods, chosen.trial)
    tables = arm_tables(
        clinical, people, effects, {}, {scale: chosen.scales[scale]}, chosen.visits, [scale], periods, chosen.trial
    )
    tables |= {"scales": summarise_scale(scale, scores), "scale_tests": compare_visits(scale, scores)}
    tables |= {"clinical": clinical, "participants": people.reset_index(), "trial_effects": effects}
    return Material("trial", chosen, tables, {})


@pytest.mark.parametrize(
    ("scale", "change", "verdict", "responders"),
    [
        ("arat", 8, "They improved.", 24),
        ("arat", -8, "They got worse.", 0),
        ("arat", 0, "No clear change.", 0),
        ("icf", -8, "They improved.", 24),
        ("icf", 8, "They got worse.", 0),
        ("icf", -5, "They improved.", 16),
    ],
)
def test_the_first_screen_the_findings_and_the_table_agree_on_a_change(scale, change, verdict, responders):
    material = trial(scale, change, design=None)
    section = clinical_section(material)
    answer, (finding,) = section.answer, section.findings
    assert (answer.verdict, answer.figure) == (verdict, f"{change:+} points") and f"was {change} points" in finding
    assert f" {responders} improved enough" in answer.text and f" {responders} of 24 improved by" in finding
    assert material.tables["arms"].responders.iloc[-1] == responders
    shown = " ".join(block.text for block in section.blocks if isinstance(block, Text))
    for text in (answer.text, finding, shown, section.pages["P00"][1].charts[0].title):
        assert ("lower is better" in text) == (scale == "icf")
    assert ("median gain" in answer.text) == ("median gain" in finding) == (scale == "arat")
    assert "no comparison group" in answer.text


def test_one_outlier_does_not_turn_the_verdict(defaults):
    """The median is 0 and the mean is negative, but Wilcoxon's test saw twelve gains against one loss."""
    change = Change(defaults.scales["arat"], "pre", "post", pd.Series([0] * 14 + [1] * 12 + [-40]), 0.01)
    assert change.direction(0.05) == 1 and change._replace(by_person=-change.by_person).direction(0.05) == -1


@pytest.mark.parametrize("design", ["group", "sequence"])
@pytest.mark.parametrize(
    ("scale", "treated", "favoured"),
    [("arat", 9, "first"), ("arat", -9, "second"), ("icf", -9, "first"), ("icf", 9, "second")],
)
def test_a_treatments_effect_keeps_its_sign_and_names_who_did_better(design, scale, treated, favoured):
    section = clinical_section(trial(scale, treated=treated, design=design))
    arm, control = ("robot", "sham") if design == "group" else ("the BCI", "the other treatment")
    assert f"The treatment mattered: {arm} gave {treated:+.1f} points against {control}" in section.answer.text
    assert f"was {treated} points" in section.findings[1] and f"in favour of the {favoured}." in section.findings[1]
    assert ("Lower is better" in section.findings[1]) == (scale == "icf")


@pytest.mark.parametrize("design", ["group", "sequence"])
def test_no_effect_is_left_open(design):
    section = clinical_section(trial("arat", 8, design=design))
    assert "mattered is open" in section.answer.text and "cannot tell the treatments apart" in section.findings[1]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("estimate", "margin", "expected"),
    [
        (1, 3, "whole interval is smaller"),
        (9, 3, "whole interval is larger"),
        (6, 3, "estimate is larger"),
        (4, 3, "estimate is smaller"),
        (1, 9, "estimate is smaller"),
    ],
)
def test_an_effect_is_sized_against_the_mcid(parallel, sign, estimate, margin, expected):
    middle, tables = sign * estimate, parallel.tables
    effects = tables["trial_effects"].assign(estimate=middle, ci_low=middle - margin, ci_high=middle + margin)
    material = Material("trial", parallel.settings, tables | {"trial_effects": effects}, {})
    assert f"{expected} than the clinically important 5 points" in treatment_sentences(material)[0]


@pytest.fixture(scope="module")
def parallel():
    return trial("icf", treated=-9)


@pytest.mark.parametrize(("scale", "line"), [("arat", 5), ("icf", -5)])
def test_figures_say_and_draw_which_way_is_better(scale, line, tmp_path):
    material, drawn = trial(scale, treated=3), {}

    class Keeping(ListeningCanvas):
        def save(self, figure, name, *rest):
            drawn[name] = figure
            super().save(figure, name, *rest)

    canvas = Keeping(tmp_path, material.context, {})
    arm_figures.draw(material.tables, canvas)
    canvas.close()
    captions = {entry["name"]: entry["caption"] for entry in read_json(tmp_path / "captions.json")}
    assert ("Lower is better" in captions[f"arms_{scale}"]) == (scale == "icf")
    assert ("a negative difference favours the arm" in captions[f"effects_{scale}"]) == (scale == "icf")
    assert [mark.get_xdata()[0] for mark in drawn[f"effects_{scale}"].axes[0].lines if mark.is_dashed()] == [line]


def test_a_catalogue_reaches_every_word_about_parallel_arms(parallel, tmp_path):
    """No built-in study has them."""
    canvas = ListeningCanvas(tmp_path, parallel.context, {})
    with speaking(Disguise()):
        section = clinical_section(parallel)
        arm_figures.draw(parallel.tables, canvas)
    texts = [*canvas.texts, *section.answer[1:], *section.findings, *section.methods]
    for block in section.blocks:
        for part in block.blocks if isinstance(block, Fold) else [block]:
            texts += [" ".join(row) for row in [part.headers, *part.rows]] if isinstance(part, Table) else [part.text]
    assert english_in({"trial": texts}, ["robot", "sham", "pre", "icf"]) == []
