import numpy as np
import pytest
from helpers import ROOT, as_raw, problems, run_of, saved_run, settings, tsv
from scipy import signal

from rehabflow.dyskinesia.movement import lasting_onset
from rehabflow.dyskinesia.oscillations import find_events, shifted_shares
from rehabflow.dyskinesia.participant import analyse_recordings
from rehabflow.dyskinesia.signals import decimated
from rehabflow.dyskinesia.simulate import dyskinesia_sheets, simulate_surgery
from rehabflow.dyskinesia.spectra import band_power, period_spectrum
from rehabflow.io.from_arrays import from_array
from rehabflow.pipeline.configuration import load_settings
from rehabflow.simulate.edf import write_edf
from rehabflow.simulate.sheets import write_sheets

STUDY = ROOT / "resources/dyskinesia"
NO_DETAILS = dict.fromkeys(["injection_s", "dyskinesia_s", "target", "left_mni", "right_mni"])


def test_committed_sheets_are_the_simulators(tmp_path):
    write_sheets(dyskinesia_sheets(2020), tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        path.name: path.read_text() for path in STUDY.glob("*.tsv")
    }


def analyse(tmp_path, channels, rate_hz=1000, own=None, **details):
    write_edf(np.array(list(channels.values())), list(channels), rate_hz, [], tmp_path / "a.edf")
    return analyse_recordings(
        [run_of(tmp_path / "a.edf", "lfp")], {"a.edf": NO_DETAILS | details}, own or load_settings(STUDY).lfp, 1
    )[0]


@pytest.mark.parametrize("seed", range(3))
def test_no_change_gives_no_movement_onset(tmp_path, seed):
    planted = tsv(STUDY / "planted.tsv").iloc[0].to_dict() | {"onset_s": 10**6}
    results = analyse(tmp_path, simulate_surgery(planted, np.random.default_rng(seed)), injection_s=205)
    assert len(results.table("movement")) == 4 and results.table("movement").onset_s.isna().all()
    assert results.table("power").query("band == 'beta'").change.abs().max() < 0.05


def test_bands_above_nyquist_and_missing_marks(tmp_path):
    noise = np.random.default_rng(0).normal(size=(2, 500 * 400))
    own = settings(lfp={"channels": {"left": ["A", "B"]}}).lfp
    results = analyse(
        tmp_path,
        {"A": noise[0] + noise[1] * np.linspace(0, 9, 200_000), "B": noise[1] * np.linspace(0, 9, 200_000)},
        500,
        own,
    )
    power = results.table("power").set_index("band")
    assert list(power.index[power.off.isna()]) == ["hfo_slow", "hfo_fast"] and abs(power.change.beta) < 0.1
    reasons = " ".join(note.reason for note in results.notes)
    assert all(text in reasons for text in ("Nyquist", "no injection_s", "no left_mni", "no such sensor"))
    assert (
        "OFF and ON overlap"
        in analyse(tmp_path, {"A": noise[0, :150_000], "B": noise[1, :150_000]}, 500, own).notes[0].reason
    )


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("150|", "overlap OFF"),
        ("300|12 -13 -5", "not in the left hemisphere"),
        ("300|-12 -13", "is not a place"),
        ("300|-12,5 -13 -5", "no channel is named"),
    ],
)
def test_faults_in_the_sheet(tmp_path, cells, message):
    rows = f"participant_id|session|modality|path|dyskinesia_s|left_mni;A|s|lfp|a.edf|{cells}"
    assert message in problems(
        tmp_path, participants_tsv="participant_id;A", recordings_tsv=rows, a_edf=b"", study_yaml="analyses: dyskinesia"
    )


def test_decimating_in_chunks_equals_decimating_at_once(defaults):
    data = np.random.default_rng(0).normal(size=(2, 25_000 * 45 + 7))
    recording = from_array(data, "ab", 25_000, ["uV"] * 2, defaults.lfp)
    chunked, rate_hz = decimated(recording, ["a", "b"], 600)
    assert rate_hz == 2500
    np.testing.assert_allclose(chunked, signal.resample_poly(data, 1, 10, axis=1, padtype="edge"), atol=1e-12)


def test_both_estimators_give_the_known_power_of_white_noise(defaults):
    spectrum = period_spectrum(np.random.default_rng(0).normal(size=100_000), 1000, defaults.lfp)
    assert [band_power(spectrum, band, 1000, defaults.lfp) for band in [(30, 70), (200, 300)]] == pytest.approx(
        [40 / 500, 100 / 500], rel=0.04
    )


def test_onset_tolerates_strays_but_is_not_drawn_to_one():
    verdicts = np.arange(300) >= 100
    verdicts[[20, 92, 200]] = [True, True, False]
    assert (lasting_onset(verdicts, 10, 0.05, 10), lasting_onset(verdicts, 10, 0, 1)) == (100, 201)
    assert (
        np.isnan(lasting_onset(np.arange(300) >= 295, 10, 0.05, 10)) and lasting_onset(verdicts, 150, 0.05, 10) == 150
    )


def test_events_and_their_control():
    envelope = np.ones(200)
    envelope[20:23], envelope[100:104] = 5, 5
    assert find_events(envelope, 0.5, 82, 2).tolist() == [[50, 52]]
    assert shifted_shares(np.array([50.0]), 41, 54, 100) == pytest.approx(
        {"share_as_early": 0.1, "share_as_near": 0.09}
    )


@pytest.fixture(scope="module")
def surgery():
    return simulate_surgery(tsv(STUDY / "planted.tsv").iloc[0].to_dict(), np.random.default_rng(0))


def reasons(results):
    return {note.item: note.reason for note in results.notes}


def test_a_channel_that_dies_during_on_is_not_read_as_a_change(tmp_path, surgery):
    channels = {name: signal_uv.copy() for name, signal_uv in surgery.items()}
    channels["LFP_L"][400_000:420_000] = channels["EMG_L"][440_000:] = 0
    results = analyse(tmp_path, channels, injection_s=205, dyskinesia_s=320)
    assert {*results.table("power").hemisphere} == {"right"} and "emg_left" not in {*results.table("movement").sensor}
    assert "in ON, the channel LFP_L is flat for 10%" in reasons(results)["left hemisphere"]


def test_sensors_on_one_side_give_no_laterality(tmp_path, surgery):
    channels = {name: own for name, own in surgery.items() if not name.startswith(("EMG_R", "ACC_R"))}
    results = analyse(tmp_path, channels, injection_s=205, dyskinesia_s=320)
    assert results.table("movement").onset_s.notna().all() and results.table("laterality").empty
    assert "each side of the body" in reasons(results)["laterality"]


def test_missing_samples_outside_the_periods_skip_only_what_reads_them(tmp_path, surgery):
    data = np.array(list(surgery.values()))
    data[:, -10_000:] = data[list(surgery).index("LFP_L"), 230_000:250_000] = np.nan
    run = saved_run(as_raw(data, surgery, [], 1000), tmp_path / "a_raw.fif", modality="lfp")
    details = {run.name: NO_DETAILS | {"injection_s": 205, "dyskinesia_s": 320}}
    results = analyse_recordings([run], details, load_settings(STUDY).lfp, 1)[0]
    assert results.table("power").change.count() == 14 and results.table("movement").onset_s.count() == 4
    assert {*results.table("events").hemisphere} == {"right"} and "NaN" in reasons(results)["oscillation onset"]


@pytest.mark.parametrize("rate_hz", [22_000 / 9, 24_414.0625 / 10, 44_100 / 18])
def test_band_power_does_not_depend_on_the_rate(defaults, rate_hz):
    def powers(rate):
        times_s = np.arange(round(20 * rate)) / rate
        wave = sum(np.sin(2 * np.pi * hertz * times_s) for hertz in (4.25, 29.75, 250))
        spectrum = period_spectrum(wave, rate, defaults.lfp)
        return [band_power(spectrum, band, rate, defaults.lfp) for band in [(4, 8), (13, 30), (200, 300)]]

    assert powers(rate_hz) == pytest.approx(powers(2500), rel=0.01)
