"""`rehabflow check` and `init` see what a run would, and name what they leave."""

import numpy as np
import pandas as pd
import pytest
from formats import exported, trigger
from helpers import eeg_run, write_files

from rehabflow.cli import main
from rehabflow.decoding.participant import ParticipantDecoding
from rehabflow.pipeline.load import load_study

SESSION = DATA, CHANNELS, CUES_S = eeg_run(12)


def study_of(folder, settings, path="a.edf"):
    recordings = f"participant_id|session|modality|path|condition;P1|pre|eeg|{path}|sham"
    return write_files(
        folder, participants_tsv="participant_id|paretic_hand;P1|right", recordings_tsv=recordings, study_yaml=settings
    )


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("analyses: [gait]\neeg: {events: {task: 769}}", "Set gait.channels"),
        ("analyses: [tdcs]\neeg: {events: {task: 769}}", "Set tdcs.laplacians"),
        ("analyses: [decoding]\neeg: {events: {task: 769}}\ndecoding: {min_trials: 20}", "decoding.min_trials"),
        ("analyses: [decoding]\neeg: {events: {task: 769}}\ndecoding: {band_hz: [8, 200]}", "Lower decoding.band_hz"),
        ("eeg: {events: {task: 769}, channels: [C3, Cz, C4], reference: none}", "coherence: There is none"),
    ],
)
def test_check_names_the_analysiss_own_setting(tmp_path, capsys, settings, words):
    exported(".edf")(tmp_path / "a", *SESSION)
    main(["check", str(study_of(tmp_path, settings))])
    assert words in "".join(capsys.readouterr())


def test_every_file_is_used_or_named(tmp_path, capsys):
    exported(".vhdr")(tmp_path / "P1_pre", *SESSION)
    pd.DataFrame(DATA.T, columns=CHANNELS).assign(M=trigger(DATA, CUES_S)).to_csv(tmp_path / "P2_pre.csv", index=False)
    write_files(tmp_path, notes_txt="Bring gel.", scan_nii="x")
    main(["init", str(tmp_path)])
    shown = capsys.readouterr().out
    assert "Recordings found: 2" in shown and "samples): notes.txt" in shown and "reads): scan.nii" in shown
    (tmp_path / "clinical.tsv").unlink()
    assert main(["check", str(study_of(tmp_path, "eeg: {events: {task: Comment/769}}", "P1_pre.vhdr"))]) == 0
    shown = capsys.readouterr().out
    assert "does not list): P2_pre.csv\n" in shown and "P1_pre.eeg" not in shown and "No problems found" in shown


def test_trials_that_start_at_the_cue_are_decoded_but_give_no_erd(tmp_path, capsys):
    trials = np.random.default_rng(0).normal(0, 10, (20, 11, 1024))
    trials[::2, 1] *= 0.6
    np.savez(tmp_path / "a.npz", x=trials, y=[769, 770] * 10)
    stored = (
        "variable: x, label_variable: y, axes: [trials, channels, samples], cue_s: 0, sampling_hz: 256, unit: uV,"
        f" channel_names: {CHANNELS}"
    )
    study = load_study(study_of(tmp_path, f"analyses: [recovery, decoding]\neeg: {{{stored}}}", "a.npz"))
    results = ParticipantDecoding("left", study.settings.eeg, study.settings.decoding, 0)
    results.add_session(study.runs)
    results.decode()
    found = results.table("predictions")
    assert {*found.contrast} == {"left_vs_right"} and (found.truth == found.predicted).mean() > 0.85
    assert main(["check", str(tmp_path)]) == 1 and "Put eeg.rest_s and eeg.task_s inside" in capsys.readouterr().err
