import numpy as np
import pytest
from helpers import as_raw, run_of, saved_run, settings
from scipy import signal

from rehabflow.dyskinesia.participant import analyse_recordings
from rehabflow.simulate.edf import write_edf

RATE = 500
TIMES = np.arange(200 * RATE) / RATE
DETAILS = {"injection_s": 62, "dyskinesia_s": 135, "target": None, "left_mni": None, "right_mni": None}
OWN = {"period_s": 60, "channels": {"left": "L"}}


def rhythm(rng, band_hz):
    own = signal.sosfilt(signal.butter(4, band_hz, "bandpass", fs=RATE, output="sos"), rng.normal(size=len(TIMES)))
    return own / own.std()


def field_potential(seed=0):
    """Beta falls by three quarters at 90 s."""
    rng = np.random.default_rng(seed)
    return rng.normal(size=len(TIMES)) + rhythm(rng, (17, 23)) * np.where(TIMES > 90, 2, 4)


def analyse(tmp_path, signals, **lfp):
    write_edf(np.array(list(signals.values())), list(signals), RATE, [], tmp_path / "a.edf")
    own = settings(lfp=OWN | lfp).lfp
    return analyse_recordings([run_of(tmp_path / "a.edf", "lfp")], {"a.edf": DETAILS}, own, 1)[0]


def changes(results):
    return results.table("power").set_index("band").change[["theta", "beta", "gamma_high"]].to_numpy(float)


def warnings(results):
    return " ".join(note.reason for note in results.notes if note.kind == "warning")


@pytest.mark.parametrize("fault", ["pop", "cautery"])
def test_a_brief_artefact_leaves_the_changes_as_they_were(tmp_path, fault):
    spoil = {
        "pop": 300 * (TIMES > 150) * np.exp(-(TIMES - 150).clip(0) / 0.03),
        "cautery": np.random.default_rng(1).normal(0, 80, len(TIMES)) * (np.abs(TIMES - 160) < 1.5),
    }[fault]
    clean, spoiled = (analyse(tmp_path, {"L": field_potential() + own}) for own in (0, spoil))
    assert changes(spoiled) == pytest.approx(changes(clean), abs=0.15) and not warnings(clean)
    assert ["left out as artefact" in str(own.notes) for own in (clean, spoiled)] == [False, True]


def test_a_large_burst_of_theta_is_an_event_and_no_artefact(tmp_path):
    burst = 40 * np.sin(2 * np.pi * 6 * TIMES) * (np.abs(TIMES - 68) < 3)
    results = analyse(tmp_path, {"L": field_potential() + burst})
    assert results.table("events").set_index("band").first_event_s["theta"] == pytest.approx(65, abs=1)


def test_a_stretch_marked_as_bad_is_left_out(tmp_path):
    weak = rhythm(np.random.default_rng(1), (4, 8)) * 3 * (np.abs(TIMES - 160) < 4)
    raw = as_raw((field_potential() + weak)[None], ["L"], [], RATE)
    raw.annotations.append(155, 10, "BAD_cable")
    run = saved_run(raw, tmp_path / "a_raw.fif", modality="lfp")
    results = analyse_recordings([run], {run.name: DETAILS}, settings(lfp=OWN).lfp, 1)[0]
    assert abs(changes(results)[0]) < 0.3


def test_a_heartbeat_a_change_of_gain_and_one_signal_on_both_sides_draw_warnings(tmp_path):
    beats = 50 * np.exp(-(((TIMES % 0.9 - 0.4) / 0.01) ** 2))
    assert "heartbeat" in warnings(analyse(tmp_path, {"L": field_potential() + beats}))
    for gain, words in [(2, "ON has 4 times"), (0.5, "ON has 0.25 times")]:
        said = warnings(analyse(tmp_path, {"L": field_potential() * np.where(TIMES > 80, gain, 1)}))
        assert "change of gain" in said and words in said
    both = {"L": field_potential(), "R": field_potential()}
    assert "same signal" in warnings(analyse(tmp_path, both, channels={"left": "L", "right": "R"}))


@pytest.mark.parametrize(("size", "onset_s"), [(0, np.nan), (0.04, 125)])
def test_a_tremor_that_stops_is_no_onset(tmp_path, size, onset_s):
    rng = np.random.default_rng(2)
    channels = {"L": field_potential()}
    for phase, axis in enumerate("XYZ"):
        tremor = 0.3 * np.sin(2 * np.pi * 5 * TIMES + phase) * (TIMES < 85)
        channels[axis] = rng.normal(0, 0.01, len(TIMES)) + tremor + size * rhythm(rng, (1, 4)) * (TIMES > 125)
    results = analyse(tmp_path, channels, accelerometers={"wrist": {"channels": [*"XYZ"], "side": "right"}})
    assert results.table("movement").onset_s[0] == pytest.approx(onset_s, abs=2, nan_ok=True)
    assert "tremor" in warnings(results)
