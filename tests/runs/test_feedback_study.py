import pytest
from training import run_study


def test_feedback(tmp_path):
    tables, planted = run_study(tmp_path, "feedback")
    choice = tables["choice"].merge(planted)
    assert ((choice.frequency_hz - choice.peak_hz).abs() <= 1).mean() >= 0.9
    tests = tables["group"].set_index(["measure", "condition"]).sort_index()
    learning = tests.loc["accuracy_slope"]
    assert (
        pytest.approx(28 / 3, abs=1.5) == learning.estimate.FES
        and learning.q.FES < 0.05
        and abs(learning.estimate.V) < 1.5
    )
    assert tables["tests"].query("factor == 'session'").groupby("condition").rises.sum().to_dict() == {"FES": 5, "V": 0}
    assert tests.loc["coherence_slope"].query("q < 0.05 and estimate > 0").pair.to_dict() == {"FES": "Cz-P3"}
    assert tables["trends"].query("pair == 'Cz-P3' and condition == 'FES'").rises.all()
    replayed = tables["runs"].query("condition == 'FES'").groupby("step").replayed.mean()
    assert replayed[4] > replayed[1] + 10 and tests.loc["learning_difference"].q.iloc[0] < 0.05
