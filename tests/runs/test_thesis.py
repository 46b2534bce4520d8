"""The built-in thesis study, run whole, against the published figures."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, assert_keeps_released_columns, rehabflow, snakemake, tsv, write_files

THESIS = ROOT / "resources/thesis"
CONFIG = ["prognosis={trees: 50}"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return snakemake(tmp_path_factory.mktemp("thesis"), THESIS, config=CONFIG).folder


def test_scales(results):
    tests = tsv(results / "tables/scale_tests.tsv")
    assert list(tests.query("test == 'friedman'").p) == pytest.approx([0.0086, 0.0015, 0.116], rel=0.02)
    assert list(tests.query("test == 'nemenyi' and first == 'pre' and second == 'post2'").p[:2].round(3)) == [
        0.014,
        0.020,
    ]
    fma = tsv(results / "tables/scales.tsv").query("scale == 'fma_ue'")[["median", "q1", "q3"]].to_numpy().tolist()
    assert (fma[0], fma[2]) == ([12.5, 9, 15], [15.5, 13, 29])


def test_refits(results, reference):
    expected = tsv(reference / "studies/thesis/expected/refits.tsv").set_index("equation")
    np.testing.assert_allclose(
        tsv(results / "models/published.tsv").set_index("equation").loc[expected.index, expected.columns],
        expected,
        rtol=1e-3,
    )


def test_known_differences_are_named(results):
    table = tsv(results / "models/published.tsv").set_index("equation")
    assert table.agreement[table.agreement != "agrees"].to_dict() == {
        "thesis 43": "one_term_differs",
        "thesis 46": "differs",
        "thesis 47": "differs",
    }
    assert "printed as 27.8, and refits as 37.4" in table.comment["thesis 43"]
    assert list(table.index[table.comment.str.contains("unadjusted")]) == ["thesis 44", "thesis 45"]


def test_searches(results, reference):
    both = tsv(reference / "studies/thesis/expected/search.tsv").merge(
        tsv(results / "models/association.tsv"), on=["matrix", "family", "outcome"]
    )
    assert len(both) == 12 and list(both.terms_x) == list(both.terms_y)
    np.testing.assert_allclose(both.p_selection_y, both.p_selection_x, atol=0.05)
    assert [float(f"{value:.3g}") for value in both.q2_y] == list(both.q2_x)
    assert both.verdict.value_counts().to_dict() == {"not_supported": 10, "suggestive": 2}


def test_only_what_it_has_data_for(results):
    assert not any(
        (results / path).exists() for path in ("epochs", "tables/erd.tsv", "tables/mep.tsv", "features/baseline.tsv")
    )
    assert r"erd\_beta\_C\_AH" in (results / "latex/association_terms.tex").read_text()


def test_report_is_offline_and_opens_with_findings(results):
    page = (results / "report.html").read_text()
    assert re.findall(r"<h2[^>]*>(.*?)</h2>", page)[:2] == ["Findings", "Participants and exclusions"]
    assert "0 would be expected to hold in new patients" in page and "Simulated" not in page
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page))
    assert page.count("<img") == len(list(results.glob("figures/*/*.png")))


def test_second_run_does_nothing_and_snakemakes_report_builds(results):
    assert snakemake(results.parents[1], THESIS, config=CONFIG).jobs == []
    snakemake(results.parents[1], THESIS, "--report", "workflow.html", config=CONFIG)
    assert "verdicts" in (results.parents[1] / "workflow.html").read_text()


def test_predict(results, tmp_path):
    write_files(
        tmp_path,
        participants_tsv="participant_id|age|months_since_stroke;N1|60|4;N2|25|4",
        clinical_tsv="participant_id|visit|fma_ue|arat;N1|pre|14|3;N2|pre|65|n/a",
    )
    done = rehabflow("predict", results, tmp_path)
    table = pd.read_csv(io.StringIO(done.stdout), sep="\t").set_index(["outcome", "participant_id"])
    assert "not a medical device" in done.stderr
    assert table.warnings.str.contains("no better than the simple baselines").all()
    assert "outside the training range in baseline_score, age" in table.warnings["fma_ue", "N2"]
    assert table.high["fma_ue", "N2"] <= 1 and pd.isna(table.predicted_gain["arat", "N2"])
    assert table.mae["arat", "N1"] == pytest.approx(
        tsv(results / "models/prognosis.tsv").query("outcome == 'arat' and model == 'extra_trees'").mae.iloc[0],
        abs=0.001,
    )
    refused = rehabflow("predict", results, tmp_path, "--output", tmp_path / "clinical.tsv")
    assert refused.returncode == 1 and "the file exists" in refused.stderr


def test_released_targets_and_columns_are_still_there(results):
    assert_keeps_released_columns(results)
