from training import run_study


def test_gait(tmp_path):
    tables, planted = run_study(tmp_path, "gait")
    bands = tables["bands"].merge(planted)
    assert ((bands.low_hz + bands.high_hz) / 2 - bands.peak_hz).abs().max() <= 1.5
    assert tables["accuracy"].balanced_accuracy.mean() > 56 and not tables["accuracy"].file.str.contains("run1").any()
