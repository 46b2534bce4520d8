"""The review page in a headless browser, and its file in the next run."""

import shutil

import pytest
from helpers import edit, snakemake, tsv
from playwright.sync_api import sync_playwright

from rehabflow.pipeline.simulation import write_study

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
TABLES = [f"tables/{name}.tsv" for name in ("trials", "erd", "mep_blocks", "mep_sweeps")]
CONFIG = ["outcomes=[]", "analyses=[recovery]"]


def in_browser(results, profile, steps):
    with sync_playwright() as driver:
        browser = driver.chromium.launch_persistent_context(profile, executable_path=BROWSER, args=FLAGS, offline=True)
        page, errors = browser.new_page(), []
        page.on("pageerror", errors.append)
        page.goto((results / "review/index.html").as_uri())
        page.wait_for_selector("#items button")
        steps(page)
        browser.close()
    assert not errors


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


@pytest.mark.skipif(not BROWSER, reason="needs Chromium on the PATH: apt-get install chromium")
def test_verdicts_reach_the_tables(tmp_path):
    study = tmp_path / "trial"
    write_study(study, 2, "tiny", seed=7)
    results = snakemake(tmp_path, study, config=CONFIG, targets=["review/index.html", *TABLES]).folder
    before = tsv(results / "tables/mep_sweeps.tsv").set_index(["file", "sweep"])

    def review(page):
        assert not any(word in page.inner_text("body") for word in ("P01", "P02", "post1", "post2", "bci0", ".edf"))
        press(page, "ArrowRight r ArrowDown b")
        page.click("#items .out:not(:has-text('✗'))")
        press(page, "k")
        page.select_option("#view", label=page.locator("#view option", has_text="unaffected").first.inner_text())
        press(page, "d d Shift+D ArrowRight r n n p")

    def save(page):
        with page.expect_download() as download:
            press(page, "s")
        download.value.save_as(study / download.value.suggested_filename)

    in_browser(results, tmp_path / "profile", review)
    in_browser(results, tmp_path / "profile", save)  # after the browser was closed
    rows = tsv(study / "review.tsv").drop_duplicates(["kind", "verdict"]).set_index(["kind", "verdict"])
    rejected, kept, sweep = rows.loc["trial", "reject"], rows.loc["trial", "keep"], rows.loc["onset"].iloc[0]
    done = snakemake(tmp_path, study, config=CONFIG, targets=[*TABLES, "tables/reviewed.tsv"])
    assert {own.split("participant=")[1] for rule, own in done.jobs if rule in ("epochs", "mep")} == {
        sweep.participant_id
    }
    trials = tsv(results / "tables/trials.tsv").set_index(["file", "trial"])
    assert (rejected.file, 2) not in trials.index and trials.loc[
        (kept.file, int(kept["item"])), ["kept", "clean"]
    ].all()
    channel = tsv(results / "tables/erd.tsv").merge(trials.loc[rejected.file, ["participant_id", "session"]][:1])
    assert {*channel.channel[channel.erd.isna()]} == {"C3"}
    after = tsv(results / "tables/mep_sweeps.tsv").set_index(["file", "sweep"])
    assert after.latency_ms[sweep.file, 1] == pytest.approx(before.latency_ms[sweep.file, 1] + 1.5, abs=0.01)
    assert "reviewer" in after.fault[sweep.file, 2] and "reviewer" in {
        *tsv(results / "tables/mep_blocks.tsv").status_by
    }
    assert (
        len(tsv(results / "tables/reviewed.tsv")) == len(tsv(study / "review.tsv"))
        and (results / "review/index.html").is_file()
    )

    edit(study / "review.tsv", rejected.recording, "r0000000000")
    snakemake(tmp_path, study, config=CONFIG)
    assert (rejected.file, 2) in tsv(results / "tables/trials.tsv").set_index(["file", "trial"]).index
    page = (results / "report.html").read_text()
    assert "the recording has changed since" in page and "1 onset moved" in page
