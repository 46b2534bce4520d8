from rehabflow.cli import _options


def test_only_a_leading_word_is_the_study():
    assert _options(["run", "--cores", "8"])["folder"] is None
    assert _options(["run", "trial", "models", "--results", "out", "-n"])["flags"] == ["models", "-n"]
