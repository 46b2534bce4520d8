import pandas as pd
import pytest
from helpers import settings

from rehabflow.decoding.columns import KEYS, PREDICTION_TABLE, SCORE_TABLE
from rehabflow.decoding.report import REPLAY, decoding_section
from rehabflow.decoding.scores import score_sessions
from rehabflow.tables import stack
from rehabflow.writing.blocks import Material


def scores(people, contrast="task_vs_rest", scheme="runs", limit=0.6):
    """`people` maps each participant to the accuracies of their sessions."""
    rows = pd.Series(people, name="accuracy").explode().astype(float).rename_axis("participant_id").reset_index()
    rows = rows.assign(contrast=contrast, scheme=scheme, decoder="csp_lda", chance_limit=limit)
    return rows.assign(above_chance=rows.accuracy > limit).reindex(columns=SCORE_TABLE).assign(averaged=True)


def section(table, **decoding):
    replay = pd.DataFrame([{"participant_id": "A", "contrast": "task_vs_rest", **dict.fromkeys(REPLAY, 0.5)}])
    tables = {"decoding": table, "decoding_replay": replay}
    return decoding_section(Material("study", settings(decoding=decoding), tables, {}))


@pytest.mark.parametrize(
    ("people", "limit", "above", "reached"),
    [
        ({"A": [0.9], "B": [0.8], "C": [0.65]}, 0.6, 3, 2),
        ({"A": [0.5], "B": [0.4], "C": [0.65]}, 0.6, 1, 0),
        ({"A": [0.9, 0.9, 0.5], "B": [0.95, 0.55], "C": [0.9, 0.5, 0.5]}, 0.6, 1, 1),
        ({"A": [0.75], "B": [0.75], "C": [0.75]}, 0.8, 0, 0),
    ],
)
def test_the_finding_counts_those_above_chance_and_those_who_could_use_a_bci(people, limit, above, reached):
    (finding,) = section(scores(people, limit=limit)).findings
    assert f"{above} of 3 participants were above chance in most of their sessions, and {reached} of them" in finding


@pytest.mark.parametrize(("accuracy", "above"), [(0.9, 1), (0.3, 0)])
def test_the_bar_of_a_two_class_bci_is_not_asked_of_all_classes(accuracy, above):
    assert section(scores({"A": [accuracy]}, "all_classes")).findings == [
        f"Decoding all classes with csp_lda, {above} of 1 participant was above chance in most of their sessions"
        f" (mean accuracy {accuracy:.0%})."
    ]


def test_shuffled_folds_lead_only_alone_and_then_with_a_caution():
    shuffled = scores({"A": [0.9]}, scheme="shuffled")
    assert section(shuffled).findings[0].endswith("(mean accuracy 90%). Shuffled folds overstate this.")
    assert section(pd.concat([shuffled, scores({"A": [0.5]})])).findings[0].endswith("(mean accuracy 50%).")


def test_the_methods_follow_the_settings():
    table = scores({"A": [0.9]})
    (plain,), (strict,) = section(table).methods, section(table, screens=True, replay_dwell_s=0.5).methods
    assert "trials were not screened" in plain and plain.endswith("a probability of 0.7.")
    assert "trials were screened" in strict and strict.endswith("a probability of 0.7 held for 0.5 s.")


def test_a_study_in_which_nothing_was_decoded_says_so():
    predictions = stack([pd.DataFrame(columns=PREDICTION_TABLE)])
    table = score_sessions(predictions)
    assert predictions.merge(table[KEYS]).empty
    assert section(table).findings == ["No contrast could be decoded. The exclusions say why."]
