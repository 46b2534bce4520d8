"""Can each participant drive a BCI?"""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.core.errors import listing
from rehabflow.writing.blocks import Fold, Material, Section, Text, count, heading, table
from rehabflow.writing.numbers import span

USABLE = 0.7  # the accuracy commonly asked of a two-class BCI


def decoding_section(material: Material) -> Section:
    section, tables, settings = Section("Decoding"), material.tables, material.settings.decoding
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
        scores = scores.assign(percent=100 * scores.accuracy, limit=100 * scores.chance_limit)
        people = (
            scores[scores.averaged]
            .groupby(["scheme", "decoder", "participant_id"])[["percent", "limit", "auc", "kappa", "above_chance"]]
            .mean()
        )
        scheme = next(name for name in ("runs", "previous_session", "shuffled") if name in people.index)
        lead = next(name for name in settings.decoders if name in people.loc[scheme].index)
        own, label = people.loc[scheme, lead], contrast.replace("_", " ").replace(" vs ", " against ")
        usable = (
            ""
            if contrast == "all_classes"
            else (
                f", and {((own.above_chance > 0.5) & (own.percent >= 100 * USABLE)).sum()} of them reached the"
                f" {USABLE:.0%} usually asked of a BCI"
            )
        )
        caution = " Shuffled folds overstate this." if scheme == "shuffled" else ""
        section.findings.append(
            f"Decoding {label} with {lead}, {(own.above_chance > 0.5).sum()} of {count(len(own), 'participant')} were"
            f" above chance in most of their sessions{usable} (mean accuracy {own.percent.mean():.0f}%).{caution}"
        )
        common = {"percent": "Accuracy (%)", "limit": "Chance limit (%)", "auc": "AUC", "kappa": "Kappa"}
        sessions = {
            "participant_id": "Participant",
            "session": "Session",
            "decoder": "Decoder",
            "scheme": "Scheme",
            "n_trials": "Trials",
        }
        section.blocks += [
            heading(label.capitalize()),
            table(
                people.groupby(["scheme", "decoder"]).mean().reset_index(),
                {"scheme": "Scheme", "decoder": "Decoder"} | common,
            ),
            Text(
                f"Each participant, with {lead} under the scheme {scheme}. Picking each person's best decoder"
                " afterwards would overstate what they can do."
            ),
            table(
                own.assign(share=100 * own.above_chance).reset_index(),
                {"participant_id": "Participant"} | common | {"share": "Sessions above chance (%)"},
            ),
            *material.pictures_named("decoding", f"accuracy_{contrast}"),
            Fold(
                "Confusions, ROC curves and CSP patterns",
                [
                    picture
                    for kind in ("confusion", "roc", "patterns")
                    for picture in material.pictures_from("decoding", f"{kind}_{contrast}")
                ],
            ),
            Fold("Every session", [table(scores, sessions | common | {"above_chance": "Above chance"})]),
        ]
    if material.has("decoding_replay"):
        means = (
            tables["decoding_replay"]
            .groupby(["contrast", "participant_id"])[
                ["detected", "detected_by_chance", "delay_s", "false_per_min", "active_at_rest"]
            ]
            .mean()
        )
        headers = {
            "participant_id": "Participant",
            "contrast": "Contrast",
            "detected": "Trials detected (share)",
            "detected_by_chance": "By chance",
            "delay_s": "Delay (s)",
            "false_per_min": "False activations a minute",
            "active_at_rest": "On at rest (share)",
        }
        reading = (
            "A decoder that switches on at random also detects many trials, so read detections against chance: the"
            " same decisions under shifted cues."
        )
        section.blocks += [
            heading("Causal replay"),
            Text(reading),
            table(means.reset_index(), headers),
            *material.pictures_from("decoding", "replay"),
        ]
    section.blocks += [heading("The classes before decoding"), *material.pictures("exploration")]
    section.methods.append(
        f"For decoding, trials were {'' if settings.screens else 'not '}screened for muscle and odd covariances. EEG"
        f" was band-passed from {span(settings.band_hz, 'Hz')} (reference: {settings.reference}), and"
        f" the window was {span(settings.window_s, 's')} from the cue. The decoders ({listing(settings.decoders)}) were"
        f" scored under the schemes {listing(settings.schemes)}: `runs` holds out whole runs, or {settings.blocks}"
        " contiguous blocks of a single run. All fitting used training trials only. The chance limit is the binomial"
        " 95th percentile, widened for cross-validation."
    )
    if material.has("decoding_replay"):
        dwell = f" held for {settings.replay_dwell_s:g} s" if settings.replay_dwell_s else ""
        section.methods[-1] += (
            f" The replay decided every {settings.replay_step_s:g} s on the last {settings.replay_window_s:g} s, and"
            f" switched on at a probability of {settings.replay_threshold:g}{dwell}."
        )
    return section


def metrics(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    aucs: dict[str, dict[str, float]] = {}
    if len(scores := tables.get("decoding", pd.DataFrame())):
        means = scores[(scores.scheme == "runs") & scores.averaged].groupby(["contrast", "decoder"]).auc.mean()
        for (contrast, decoder), auc in means.items():
            aucs.setdefault(contrast, {})[decoder] = auc
    return {"decoding_auc": aucs} if aucs else {}


SECTIONS = (decoding_section,)
