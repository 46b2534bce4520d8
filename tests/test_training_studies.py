"""The simulated training studies recover what was planted, and real EEG runs."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT, run_of, snakemake, tsv, write_files

from rehabflow.feedback.participant import ParticipantFeedback
from rehabflow.gait.participant import ParticipantGait
from rehabflow.simulate.edf import write_edf
from rehabflow.simulate.sheets import write_sheets
from rehabflow.simulate.training import DESIGNS, RATE_HZ, simulate_training_run, training_sheets
from rehabflow.study.configuration import load_settings


def run(tmp_path, name):
    results = snakemake(tmp_path, ROOT / "resources" / name).folder
    page = (results / "report.html").read_text()
    assert "Simulated data." in page and page.count("<img") == len(list(results.glob("figures/*/*.png"))) > 1
    assert [path.name for path in (results / "figures").iterdir()] == [name] and not (results / "epochs").exists()
    return {path.stem.removeprefix(f"{name}_"): tsv(path) for path in results.glob(f"tables/{name}_*.tsv")}, tsv(
        ROOT / "resources" / name / "planted.tsv"
    )


@pytest.mark.parametrize("name", DESIGNS)
def test_committed_sheets_are_the_simulators(tmp_path, name):
    write_sheets(training_sheets(name, 2020), tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        path.name: path.read_text() for path in (ROOT / "resources" / name).glob("*.tsv")
    }


def test_feedback(tmp_path):
    tables, planted = run(tmp_path, "feedback")
    choice = tables["choice"].merge(planted)
    assert {*choice.channel} == {"C3"} and ((choice.frequency_hz - choice.peak_hz).abs() <= 1).mean() >= 0.9
    tests = tables["group"].set_index(["measure", "condition"]).sort_index()
    learning = tests.loc["accuracy_slope"]
    assert (
        pytest.approx(28 / 3, abs=1.5) == learning.estimate.FES
        and learning.q.FES < 0.05
        and abs(learning.estimate.V) < 1.5
    )
    assert tables["tests"].query("factor == 'session'").groupby("condition").rises.sum().to_dict() == {"FES": 5, "V": 0}
    assert tests.loc["coherence_slope"].query("q < 0.05 and estimate > 0").pair.to_dict() == {"FES": "Cz-P3"}
    assert tables["trends"].query("rises and pair == 'Cz-P3'").condition.tolist() == ["FES"] * 5
    replayed = tables["runs"].query("condition == 'FES'").groupby("step").replayed.mean()
    assert replayed[4] > replayed[1] + 5 and replayed[1] > 60


def test_tdcs(tmp_path):
    tables, _ = run(tmp_path, "tdcs")
    assert tables["doses"].query("favourable")[["task", "condition"]].to_numpy().tolist() == [["hand", "D3"]]
    assert tuple(tables["ers_group"].sort_values("estimate").iloc[0][["task", "condition", "channel", "band"]]) == (
        "hand",
        "D3",
        "C3",
        "mu",
    )
    assert (tables["accuracy"].accuracy_thesis - tables["accuracy"].accuracy).mean() > 2
    assert tables["accuracy"].current_ua.max() == pytest.approx(188, abs=1)


def test_gait(tmp_path):
    tables, planted = run(tmp_path, "gait")
    bands = tables["bands"].merge(planted)
    assert ((bands.low_hz + bands.high_hz) / 2 - bands.peak_hz).abs().max() <= 1.5
    assert tables["accuracy"].balanced_accuracy.mean() > 65 and not tables["accuracy"].file.str.contains("run1").any()


def test_real_eeg_with_runs_standing_in_for_conditions(tmp_path, reference):
    doses = {"04": "sham", "08": "low", "12": "high"}
    rows = "".join(
        f"{name}|r{run}|eeg|{reference}/studies/physionet/raw/{name}R{run}.edf|{dose};"
        for name in ("S001", "S100")
        for run, dose in doses.items()
    )
    study = write_files(
        tmp_path / "real",
        participants_tsv="participant_id;S001;S100",
        recordings_tsv="participant_id|session|modality|path|condition;" + rows,
        study_yaml="analyses: [tdcs, feedback, gait]\neeg: {events: {left: T1, right: T2}}",
    )
    results = snakemake(tmp_path, study).folder
    accuracy = tsv(results / "tables/tdcs_accuracy.tsv")
    assert len(accuracy) == 2 * 3 * 2 and accuracy.accuracy.between(0, 100).all()
    r2 = tsv(results / "tables/feedback_r2.tsv")
    assert (
        r2.channel.nunique() == 9
        and r2.r2.between(0, 1).all()
        and r2.groupby("participant_id").frequency_hz.max().tolist() == [70, 64]
    )
    assert "too few participants" in (results / "report.html").read_text()
    assert tsv(results / "tables/exclusions.tsv").reason.str.contains("one run to train on").any()


def simulated_runs(tmp_path, name, files):
    """`files` gives each one's session, length in seconds (None for all of it) and logged accuracy."""
    design, planted = DESIGNS[name], tsv(ROOT / "resources" / name / "planted.tsv").iloc[0].to_dict()
    sessions, details = {}, {}
    for number, (session, length_s, logged) in enumerate(files):
        data, cues = simulate_training_run(design, planted, np.random.default_rng(number))
        length_s = length_s or data.shape[1] // RATE_HZ
        run = replace(run_of(tmp_path / f"{number}.edf"), session=session)
        cues = [cue for cue in cues if cue[0] < length_s]
        write_edf(data[:, : length_s * RATE_HZ], design.channels.split(), RATE_HZ, cues, run.path)
        sessions.setdefault(session, []).append(run)
        details[run.name] = {"condition": None, "protocol": None, "bci_accuracy": logged}
    return list(sessions.values()), details, load_settings(ROOT / "resources" / name)


def test_a_learning_curve_keeps_its_steps_and_one_kind_of_accuracy(tmp_path):
    files = [("a", None, 50), ("b", 1, 60), ("c", None, 70), ("d", None, None), ("d", None, None)]
    sessions, details, own = simulated_runs(tmp_path, "feedback", files)
    results = ParticipantFeedback(details, None, own.eeg, own.feedback, 1)
    results.analyse(sessions)
    assert results.table("accuracy").set_index("step").accuracy.to_dict() == {1: 50, 2: 60, 3: 70}
    assert {*results.table("coherence").step} == {1, 3, 4} and results.table("runs").replayed.count() == 2
    assert [note.session for note in results.notes if note.item == "cursor accuracy"] == ["d"]


def test_an_aborted_gait_run_spares_the_others(tmp_path):
    sessions, details, own = simulated_runs(tmp_path, "gait", [("a", None, None), ("a", 15, None), ("a", None, None)])
    results = ParticipantGait(details, own.eeg, own.gait)
    results.analyse(sessions)
    assert results.table("accuracy").file.tolist() == ["2.edf"] * 2
    assert any("1.edf" in note.item and "buffers" in note.reason for note in results.notes)
