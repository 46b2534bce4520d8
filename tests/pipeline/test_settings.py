import re

import pytest
from helpers import ROOT, problems, settings, write_files
from pydantic import BaseModel

from rehabflow.pipeline.configuration import AllSettings, load_settings

PEOPLE = "participant_id;A"


def test_every_fault_is_listed_with_its_line(tmp_path):
    text = problems(
        tmp_path,
        participants_tsv="participant_id|paretic_hand;A|up",
        study_yaml="seed: x\neeg:\n  line_hzz: 50\n  drop_share: 2\n",
    )
    assert "line 1, seed" in text
    assert "line 3, eeg.line_hzz: unknown setting. Did you mean 'line_hz'?" in text
    assert "line 4, eeg.drop_share" in text
    assert "participants.tsv, row 2, column paretic_hand" in text


def test_scalars_stay_as_written(tmp_path):
    own = load_settings(
        write_files(
            tmp_path, study_yaml="visits: [007, no, 1:30]\neeg: {events: {task: 010}, drop_share: 1e-1}\ntms:\n"
        )
    )
    assert own.visits == ["007", "no", "1:30"]
    assert own.eeg.events == {"task": ["010"]}
    assert own.eeg.drop_share == 0.1


def test_command_line_beats_the_study(tmp_path):
    write_files(tmp_path, study_yaml="seed: 1\neeg: {line_hz: 50}")
    own = load_settings(tmp_path, {"seed": 2, "eeg": {"min_trials": "3"}})
    assert (own.seed, own.eeg.line_hz, own.eeg.min_trials) == (2, 50, 3)


def test_a_declared_scale_joins_the_others():
    assert list(settings(scales={"barthel": {"min": 0, "max": 100}}).scales) == ["fma_ue", "arat", "icf", "barthel"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2", "already set on line 1"),
        ("eeg:\n\tline_hz: 50", "not valid YAML"),
        ("- a", "not a list of settings"),
        ("visits: [“pre”]", "curly quotes"),
        ("eeg: {bands: {gamma: [30, 45]}}", "outside band_hz"),
        ("eeg: {task_s: [4, 1]}", "first number must be below"),
        ("outcomes: [barthel]", "not declared under scales"),
        ("association: {families: [erd_alfa]}", "Did you mean 'erd_alpha'"),
        ("a: " + "[" * 5000 + "]" * 5000, "limit of 20 levels"),
        ("a0: &a0 [x]\n" + "".join(f"a{i}: &a{i} [{f'*a{i - 1},' * 9}]\n" for i in range(1, 10)), "limit of"),
        ("a: &a [*a]", "limit of"),
        ("#" * 1_100_000, "limit of 1 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(tmp_path, text, message):
    assert message in problems(tmp_path, participants_tsv=PEOPLE, study_yaml=text)


def test_every_setting_is_explained_and_used():
    for line in (ROOT / "config.yaml").read_text().splitlines():
        assert not re.match(r" *\w+: *\S", line) or "# " in line, line
    files = [
        path
        for folder in ("src", "scripts", "workflow")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".smk")
    ]
    code = "".join(path.read_text() for path in files if path.name != "settings.py" or "tdcs" in path.parts)
    sections = [field.annotation for field in AllSettings.model_fields.values()]
    for model in [AllSettings, *(kind for kind in sections if isinstance(kind, type) and issubclass(kind, BaseModel))]:
        for name in model.model_fields:
            assert re.search(rf'[."]{name}\b', code), name


def test_conda_file_has_the_same_pins():
    pins = re.findall(r"- (\S+==\S+)", (ROOT / "envs/rehabflow.yaml").read_text())
    assert len(pins) > 10
    assert {*pins} <= {*(ROOT / "envs/requirements.txt").read_text().split()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", (60, 60, 50)),
        ("line_hz: 50", (50, 50, 50)),
        ("line_hz: 60\ntms: {line_hz: 50}", (60, 50, 60)),
        ("tms: {line_hz: 50}", (50, 50, 50)),
        ("eeg: {line_hz: 60}", (60, 60, 60)),
        ("eeg: {line_hz: 50}\nlfp: {line_hz: 60}", (50, 60, 60)),
        ("preset: bci_iv_2b\nline_hz: 60", (60, 60, 60)),
    ],
)
def test_sections_follow_the_mains_that_is_given(tmp_path, text, expected):
    own = load_settings(write_files(tmp_path, study_yaml=text))
    assert (own.eeg.line_hz, own.tms.line_hz, own.lfp.line_hz) == expected
