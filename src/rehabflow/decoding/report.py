"""Can each participant drive a BCI?"""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.writing.blocks import Block, Fold, Material, Section, Text, count, heading, table
from rehabflow.writing.numbers import span

USABLE = 0.7  # the accuracy commonly asked of a two-class BCI
SCORES = {"percent": "Accuracy (%)", "limit": "Chance limit (%)", "auc": "AUC", "kappa": "Kappa"}
SESSIONS = {
    "participant_id": "Participant",
    "session": "Session",
    "decoder": "Decoder",
    "scheme": "Scheme",
    "n_trials": "Trials",
}
REPLAY = {
    "detected": "Trials detected (share)",
    "detected_by_chance": "By chance",
    "delay_s": "Delay (s)",
    "false_per_min": "False activations a minute",
    "active_at_rest": "On at rest (share)",
}


def decoding_section(material: Material) -> Section:
    section, tables = Section("Decoding"), material.tables
    if "decoding" not in tables:
        return section
    if not material.has("decoding"):
        section.findings = ["No contrast could be decoded. The exclusions say why."]
    section.blocks.append(
        Text(
            "Every accuracy is on trials that the decoder had not seen. With few trials, guessing can score well above"
            " 50%: the chance limit says how far."
        )
    )
    for contrast, scores in tables["decoding"].groupby("contrast"):
        _add_contrast(section, material, contrast, scores)
    if material.has("decoding_replay"):
        section.blocks += _replay(material)
    section.blocks += [heading("The classes before decoding"), *material.pictures("exploration")]
    section.methods.append(_methods(material))
    return section


def _add_contrast(section: Section, material: Material, contrast: str, scores: pd.DataFrame) -> None:
    """The finding rests on the strictest scheme that was run, and on the first decoder of the settings."""
    scores = scores.assign(percent=100 * scores.accuracy, limit=100 * scores.chance_limit)
    by_person = scores[scores.averaged].groupby(["scheme", "decoder", "participant_id"])
    people = by_person[[*SCORES, "above_chance"]].mean()
    scheme = next(name for name in ("runs", "previous_session", "shuffled") if name in people.index)
    lead = next(name for name in material.settings.decoding.decoders if name in people.loc[scheme].index)
    own, label = people.loc[scheme, lead], contrast.replace("_", " ").replace(" vs ", " against ")

    is_above, usable = own.above_chance > 0.5, ""
    if contrast != "all_classes":
        reached = (is_above & (own.percent >= 100 * USABLE)).sum()
        usable = f", and {reached} of them reached the {USABLE:.0%} usually asked of a BCI"
    caution = " Shuffled folds overstate this." if scheme == "shuffled" else ""
    section.findings.append(
        f"Decoding {label} with {lead}, {is_above.sum()} of {count(len(own), 'participant')} were"
        f" above chance in most of their sessions{usable} (mean accuracy {own.percent.mean():.0f}%).{caution}"
    )

    means = people.groupby(["scheme", "decoder"]).mean().reset_index()
    shares = own.assign(share=100 * own.above_chance).reset_index()
    details = []
    for kind in ("confusion", "roc", "patterns"):
        details += material.pictures_from("decoding", f"{kind}_{contrast}")
    section.blocks += [
        heading(label.capitalize()),
        table(means, {"scheme": "Scheme", "decoder": "Decoder"} | SCORES),
        Text(
            f"Each participant, with {lead} under the scheme {scheme}. Picking each person's best decoder"
            " afterwards would overstate what they can do."
        ),
        table(shares, {"participant_id": "Participant"} | SCORES | {"share": "Sessions above chance (%)"}),
        *material.pictures_named("decoding", f"accuracy_{contrast}"),
        Fold("Confusions, ROC curves and CSP patterns", details),
        Fold("Every session", [table(scores, SESSIONS | SCORES | {"above_chance": "Above chance"})]),
    ]


def _replay(material: Material) -> list[Block]:
    means = material.tables["decoding_replay"].groupby(["contrast", "participant_id"])[list(REPLAY)].mean()
    return [
        heading("Causal replay"),
        Text(
            "A decoder that switches on at random also detects many trials, so read detections against chance: the"
            " same decisions under shifted cues."
        ),
        table(means.reset_index(), {"participant_id": "Participant", "contrast": "Contrast"} | REPLAY),
        *material.pictures_from("decoding", "replay"),
    ]


def _methods(material: Material) -> str:
    settings = material.settings.decoding
    text = (
        f"For decoding, trials were {'' if settings.screens else 'not '}screened for muscle and odd covariances. EEG"
        f" was band-passed from {span(settings.band_hz, 'Hz')} (reference: {settings.reference}), and"
        f" the window was {span(settings.window_s, 's')} from the cue. The decoders ({listing(settings.decoders)}) were"
        f" scored under the schemes {listing(settings.schemes)}: `runs` holds out whole runs, or {settings.blocks}"
        " contiguous blocks of a single run. All fitting used training trials only. The chance limit is the binomial"
        " 95th percentile, widened for cross-validation."
    )
    if material.has("decoding_replay"):
        dwell = f" held for {settings.replay_dwell_s:g} s" if settings.replay_dwell_s else ""
        text += (
            f" The replay decided every {settings.replay_step_s:g} s on the last {settings.replay_window_s:g} s, and"
            f" switched on at a probability of {settings.replay_threshold:g}{dwell}."
        )
    return text


def metrics(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    aucs: dict[str, dict[str, float]] = {}
    if len(scores := tables.get("decoding", pd.DataFrame())):
        means = scores[(scores.scheme == "runs") & scores.averaged].groupby(["contrast", "decoder"]).auc.mean()
        for (contrast, decoder), auc in means.items():
            aucs.setdefault(contrast, {})[decoder] = auc
    return {"decoding_auc": aucs} if aucs else {}


SECTIONS = (decoding_section,)
