import numpy as np
import pytest
from helpers import as_raw, eeg_run, saved_run, settings

from rehabflow.core.messages import Said
from rehabflow.decoding.participant import ParticipantDecoding


def session_of(tmp_path, raws, **decoding):
    own = settings(eeg={"events": {"task": ["move"]}}, decoding=decoding)
    results = ParticipantDecoding("left", own.eeg, own.decoding, 1)
    results.add_session([saved_run(raw, tmp_path / f"{number}_raw.fif") for number, raw in enumerate(raws)])
    return results, " ".join(note.reason for note in results.notes if note.kind == "warning")


def test_a_run_cut_from_another_is_decoded_once(tmp_path):
    raw = as_raw(*eeg_run(14, 0))
    results, warnings = session_of(tmp_path, [raw, raw.copy().crop(raw.annotations.onset[5] - 5)])
    assert results.table("counts").n_trials.sum() == 14 and "9 of its trials are also in another file" in warnings
    (tmp_path / "other").mkdir()
    results, warnings = session_of(tmp_path / "other", [raw, as_raw(*eeg_run(14, 1))])
    assert results.table("counts").n_trials.sum() == 28 and not warnings


def test_muscle_that_follows_the_task_is_named(tmp_path):
    raw = as_raw(*eeg_run(14, 0))
    in_task = np.any([(raw.times > cue) & (raw.times < cue + 4) for cue in raw.annotations.onset], axis=0)
    raw.apply_function(lambda own: own + np.random.default_rng(0).normal(0, 15e-6, len(own)) * in_task, ["T7"])
    assert "at T7, so the decoder may be reading muscle" in session_of(tmp_path, [raw])[1]


@pytest.mark.parametrize("is_mixed", [False, True])
def test_runs_of_a_single_class_are_named(tmp_path, is_mixed):
    own = settings(eeg={"events": {"left": ["a"], "right": ["b"]}})
    runs = []
    for number, label in enumerate("abab"):
        raw = as_raw(*eeg_run(8, number), label=list("ab" * 4) if is_mixed else label)
        runs.append(saved_run(raw, tmp_path / f"{number}_raw.fif"))
    results = ParticipantDecoding("left", own.eeg, own.decoding, 1)
    results.add_session(runs)
    warned = [note.item for note in results.notes if "telling the runs apart" in note.reason]
    assert warned == ([] if is_mixed else ["decoding left_vs_right"])


@pytest.mark.parametrize("screens", [False, True])
def test_the_screens_leave_out_a_trial_with_muscle_and_say_why(tmp_path, screens):
    raw = as_raw(*eeg_run(14, 0))
    in_burst = np.abs(raw.times - raw.annotations.onset[2] - 2) < 1
    raw.apply_function(lambda data: data + np.random.default_rng(0).normal(0, 60e-6, len(data)) * in_burst, ["T7"])
    results = session_of(tmp_path, [raw], screens=screens)[0]
    assert (3 in results.examples["task_vs_rest"][0].trials) != screens
    faults = [note.reason.fields["fault"] for note in results.notes if note.kind == "trial"]
    assert any(isinstance(fault, Said) and "muscle" in fault for fault in faults) == screens
