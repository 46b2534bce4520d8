import numpy as np
import pandas as pd
import pytest
from helpers import as_raw, saved_run

from rehabflow.rest import messages
from rehabflow.rest.participant import ParticipantRest
from rehabflow.rest.report import rest_section
from rehabflow.simulate import head
from rehabflow.simulate.head import PLACES
from rehabflow.writing.blocks import Material

CHANNELS, RATE = list(PLACES), 128


def analyse(tmp_path, defaults, data, affected="left"):
    run = saved_run(as_raw(data, CHANNELS, [], RATE), tmp_path / f"{affected}_raw.fif")
    results = ParticipantRest(affected, ["pre"], defaults.eeg.model_copy(update={"reference": "none"}), defaults.rest)
    results.analyse([run])
    return results.table("table").set_index(["measure", "region"]).value, results.notes


@pytest.mark.parametrize(("affected", "ratios"), [("left", (4, 1)), ("right", (1, 4))])
def test_planted_slowing_survives_an_artefact(tmp_path, defaults, affected, ratios):
    rng, times_s = np.random.default_rng(0), np.arange(90 * RATE) / RATE
    sizes = np.array([[20 if name[-1] in "37" else 10] for name in CHANNELS])
    data = (
        sizes * np.sin(2 * np.pi * 2.5 * times_s)
        + 10 * np.sin(2 * np.pi * 10 * times_s)
        + rng.normal(0, 2, (11, len(times_s)))
    )
    data[0, 3000:3200] += 900 * np.hanning(200) * np.sin(2 * np.pi * 3 * times_s[:200])
    values, notes = analyse(tmp_path, defaults, data, affected)
    assert any(note.item == "resting windows" and note.reason.is_a(messages.LARGE_WINDOWS) for note in notes)
    assert (values["dar", "AH"], values["dar", "UH"]) == pytest.approx(ratios, rel=0.05)
    assert values[["delta", "theta", "alpha", "beta"]].xs("all", level="region").sum() == pytest.approx(1)


def test_the_exponent_and_the_asymmetry(tmp_path, defaults):
    hertz = np.fft.rfftfreq(200 * RATE, 1 / RATE).clip(min=0.5)
    data = np.fft.irfft(np.fft.rfft(np.random.default_rng(0).normal(0, 30, (11, 200 * RATE))) * hertz**-0.75)
    data[:4] *= np.sqrt(2)
    values, _ = analyse(tmp_path, defaults, data)
    assert values["exponent", "all"] == pytest.approx(1.5, abs=0.07) and values["pdbsi", "all"] == pytest.approx(
        1 / 3, abs=0.02
    )


def test_a_short_recording_gives_a_reason(tmp_path, defaults):
    values, notes = analyse(tmp_path, defaults, np.random.default_rng(0).normal(0, 10, (11, 40 * RATE)))
    assert values.empty and notes[0].kind == "recording" and "rest.min_s" in notes[0].reason


@pytest.mark.parametrize("polarity", [1, -1])
def test_small_blinks_are_named_and_frontal_slowing_is_not(tmp_path, defaults, polarity):
    rng, times_s = np.random.default_rng(0), np.arange(90 * RATE) / RATE
    brain = head.mix(head.background(PLACES), np.zeros(len(times_s)), RATE, rng)
    bursts = (times_s % 6 < 2) * 120 * np.sin(2 * np.pi * 2 * times_s)
    blinks = polarity * 150 * np.exp(-0.5 * ((times_s % 4 - 2) / 0.08) ** 2)
    for side, source, is_named in [("left", blinks, True), ("right", bursts, False)]:
        _, notes = analyse(tmp_path, defaults, brain + np.outer(head.spread_from((0, 1.1), PLACES, 0.5), source), side)
        assert any("blinks" in note.reason and note.kind == "warning" for note in notes) == is_named


@pytest.mark.parametrize(("affected", "slower"), [([3, 3, 1], "2 of 3 participants"), ([1], "0 of 1 participant")])
def test_the_report_counts_those_whose_affected_side_is_slower(defaults, affected, slower):
    rows = [
        {"participant_id": f"P{person}", "region": region, "value": value}
        for person, ratio in enumerate(affected)
        for region, value in [("AH", ratio), ("UH", 2)]
    ]
    rest = pd.DataFrame(rows).assign(session="pre", condition=None, measure="dar")
    assert rest_section(Material("study", defaults, {"rest": rest}, {})).findings == [
        f"At rest, the affected hemisphere was the slower (by the delta/alpha ratio) in {slower} at pre."
    ]
