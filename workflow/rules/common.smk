# The studies of this run, and the functions that hand each rule its own part of one.

import os
import re
import sys
from pathlib import Path

# A clone runs its own library, even where the environment has another: DVC runs experiments in copies.
if (OWN_LIBRARY := Path(workflow.basedir, "src")).is_dir():
    sys.path.insert(0, str(OWN_LIBRARY))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(OWN_LIBRARY), os.environ.get("PYTHONPATH")])))

from rehabflow.context import Context
from rehabflow.errors import StudyError
from rehabflow.pipeline import plan
from rehabflow.pipeline.hashes import remember_in
from rehabflow.pipeline.locks import clear_dead_locks
from rehabflow.pipeline.provenance import provenance
from rehabflow.pipeline.studies import load_studies, results_folder
from rehabflow.study.download import local_copies

try:
    RESULTS = results_folder(config)
    STUDIES = load_studies(config, workflow.config_settings.overwrite_config)
except StudyError as error:
    sys.exit(f"\n{error}\n")

remember_in(Path(".snakemake/rehabflow-hashes.json"))
if workflow.is_main_process:
    clear_dead_locks(Path(".snakemake"), RESULTS)

STUDY = f"{RESULTS}/{{study}}"
PARTICIPANT = f"{STUDY}/participants/{{participant}}"
STEPS = f"{STUDY}/steps"
LOGS = f"{STUDY}/logs"
TABLES = {name: plan.tables(study) for name, study in STUDIES.items()}


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),
    participant="[^/]+",
    matrix="baseline|change|slope",
    outcome=r"\w+",
    family=r"\w+",


def studies_where(holds):
    """A wildcard constraint."""
    return "|".join(re.escape(name) for name, study in STUDIES.items() if holds(study)) or "(?!)"


def of_study(function):
    """A value taken from the job's study."""
    return lambda wildcards: function(STUDIES[wildcards.study])


def section(name):
    return of_study(lambda study: getattr(study.settings, name))


def in_results(wildcards, paths):
    return [f"{RESULTS}/{wildcards.study}/{path}" for path in paths]


def planned(function):
    """The files that a function of the plan lists for the job's study."""
    return lambda wildcards: in_results(wildcards, function(STUDIES[wildcards.study]))


def tables_of(wildcards, names):
    own = {name: path for name, path in TABLES[wildcards.study].items() if name in names}
    return dict(zip(own, in_results(wildcards, own.values())))


def tables(*names):
    """Whichever of these tables the study has, as named inputs."""
    return unpack(lambda wildcards: tables_of(wildcards, names))


def in_each_study(function):
    return [f"{RESULTS}/{name}/{path}" for name, study in STUDIES.items() for path in function(study)]


def stage(name):
    return in_each_study(lambda study: plan.stage_products(study)[name])


def runs(modality):
    return lambda wildcards: STUDIES[wildcards.study].runs_of(wildcards.participant, modality)


def all_runs(wildcards):
    return [run for run in STUDIES[wildcards.study].runs if run.participant_id == wildcards.participant]


def local_files(wildcards):
    return local_copies(all_runs(wildcards), STUDIES[wildcards.study].settings.download.local_copy)


def recording_files(modality):
    def files(wildcards):
        if STUDIES[wildcards.study].is_supplied:
            return in_results(wildcards, [f"recordings/{wildcards.participant}"])
        paths = [str(path) for run in runs(modality)(wildcards) for path in run.files]
        return [path for path in paths if not re.search("[<{}]", path)]  # Snakemake would read those as patterns

    return files


def affected(wildcards):
    return STUDIES[wildcards.study].affected(wildcards.participant)


def drop_shares(wildcards):
    sessions = STUDIES[wildcards.study].sessions
    own = [row for row in sessions if row["participant_id"] == wildcards.participant]
    return {row["session"]: row["drop_share"] for row in own if row["drop_share"] is not None}


def participant_tables(wildcards):
    people = STUDIES[wildcards.study].recorded(plan.GATHERED[wildcards.table])
    return in_results(wildcards, [f"participants/{name}/{wildcards.table}.tsv" for name in people])


def matrix_sources(wildcards):
    names = ["slopes"] if wildcards.matrix == "slope" else ["erd", "coherence", "mep", "strength"]
    return tables_of(wildcards, ["participants", "recordings", *names])


def figure_sources(wildcards):
    needed, extra = plan.FIGURES[wildcards.family]
    arrays = plan.figure_arrays(STUDIES[wildcards.study], wildcards.family)
    return tables_of(wildcards, needed + extra) | {"arrays": in_results(wildcards, arrays)}


def search_parts(wildcards):
    jobs = [f"steps/association/{matrix}-{outcome}" for matrix, outcome in plan.searches(STUDIES[wildcards.study])]
    names = ["searches", "terms", "stability", "fits", "shuffles"]
    return {name: in_results(wildcards, [f"{job}/{name}.tsv" for job in jobs]) for name in names}


def prognosis_parts(wildcards):
    jobs = [f"steps/prognosis/{outcome}" for outcome in STUDIES[wildcards.study].outcomes]
    files = ["scores.tsv", "predictions.tsv", "frequencies.tsv", "models.json"]
    return {file.split(".")[0]: in_results(wildcards, [f"{job}/{file}" for job in jobs]) for file in files}


def ordered_sessions(analysis):
    return lambda wildcards: STUDIES[wildcards.study].sessions_in_order(wildcards.participant, analysis)


def part_outputs(analysis):
    """What a participant's job of an analysis writes."""
    return {name: f"{PARTICIPANT}/{path}" for name, path in plan.part_files(analysis).items()}


def all_parts(analysis):
    """Each of those files, for every participant."""

    def parts(wildcards):
        people = STUDIES[wildcards.study].recorded(analysis=analysis)
        files = plan.part_files(analysis).items()
        return {name: in_results(wildcards, [f"participants/{who}/{path}" for who in people]) for name, path in files}

    return unpack(parts)


def table_outputs(analysis):
    """What the cohort's job of an analysis writes."""
    return {short: f"{STUDY}/tables/{name}.tsv" for short, name in plan.table_names(analysis).items()}


def run_details(wildcards):
    return {run.name: STUDIES[wildcards.study].details[run.name] for run in all_runs(wildcards)}


def published_tables(name):
    folder = Path(workflow.basedir, "resources/published", name)
    return lambda wildcards: {path.stem: path for path in sorted(folder.glob("*.tsv"))}


def index_entries(wildcards):
    settings = {name: study.settings for name, study in STUDIES.items()}
    return [
        {"name": name, "simulated": own.is_simulated, "description": own.description} for name, own in settings.items()
    ]
