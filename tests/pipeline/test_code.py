"""What counts as a change in a job's code, and in its inputs."""

from itertools import count

import pytest
from helpers import ROOT, write_files

from rehabflow.pipeline.code import code_of
from rehabflow.pipeline.recipes import differences
from rehabflow.pipeline.results import Results

SOURCE = 'def gain(pre, post=None):\n    return {"points": post - pre * 1, **{}}\n'


@pytest.fixture
def hash_of(tmp_path):
    numbers = count()

    def hashed(source):
        folder = write_files(tmp_path / str(next(numbers)), scripts__topic__step_py=source)
        return code_of(folder / "scripts/topic/step.py", ())[0]["scripts/topic/step.py"]

    return hashed


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("def", '"""A module."""\n\n# A comment.\ndef'),
        ("    return", '    """A docstring."""\n    return'),
        ("(pre, post=None)", "(\n    pre,  # first\n    post=None,\n)"),
        ('"points"', "('poi' 'nts')"),
        ("\n", "\r\n"),
    ],
)
def test_comments_docstrings_and_layout_are_no_change(hash_of, old, new):
    assert hash_of(SOURCE.replace(old, new)) == hash_of(SOURCE)


def test_any_other_edit_is_a_change(hash_of):
    edits = [("1", new) for new in ("1", "1.0", "True", "'1'", "0", "False", "None", "''", "[]", "()")]
    edits += [("-", "+"), ("post - pre", "(post - pre)"), ("points", "Points"), ("=None", ""), ("**{}", "None: {}")]
    assert len({hash_of(SOURCE.replace(old, new)) for old, new in edits}) == len(edits)


def test_code_in_a_packages_init_counts(tmp_path):
    write_files(tmp_path, scripts__topic__step_py="from rehabflow.pipeline.hooks import attach")
    files = code_of(tmp_path / "scripts/topic/step.py", ())[0]
    assert {"rehabflow/pipeline/hooks/__init__.py", "rehabflow/pipeline/hooks/guard.py"} <= {*files}


@pytest.mark.parametrize("given", ["norms/ages.tsv", "norms"])
def test_an_input_outside_the_results_counts_by_content(tmp_path, given):
    def recipe(text):
        write_files(tmp_path, norms__ages_tsv=text)
        inputs = [str(tmp_path / given)]
        return Results(tmp_path / "results", {}).recipe(None, {}, {}, ROOT / "scripts/report/index.py", inputs)

    assert differences(recipe("1"), recipe("1")) == {}
    assert differences(recipe("1"), recipe("2")) == {"files": "File changed: ages.tsv"}
