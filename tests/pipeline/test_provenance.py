"""What provenance.json says of a study."""

import pytest
from helpers import ROOT

from rehabflow.pipeline.load import load_study
from rehabflow.pipeline.provenance import provenance


@pytest.mark.parametrize(
    ("name", "overrides", "is_simulated"),
    [("gait", {}, True), ("thesis", {}, False), ("thesis", {"simulated": True}, True)],
)
def test_a_study_is_simulated_by_its_design_or_by_saying_so(tmp_path, name, overrides, is_simulated):
    study = load_study(ROOT / "resources" / name, tmp_path, overrides)
    assert provenance(study)["settings"]["simulated"] is is_simulated
