# Gives every rule a stamp, and reruns the jobs whose stamp is not today's. See rehabflow.pipeline.stamps.
# Snakemake's own triggers are off: they miss imported modules, trust dates, and keep their record outside the results.

from functools import cache, partial

from snakemake.iocontainers import Wildcards
from snakemake.jobs import Job

from rehabflow.pipeline.code import code_version
from rehabflow.pipeline.hashes import file_hash
from rehabflow.pipeline.stamps import Stamp, key_of, remove_obsolete
from rehabflow.study.companions import companions

SCRIPT_RULES = [step for step in workflow.rules if step.script]
# Taken before the stamp joins them, since it is made from them.
OWN_PARAMS = {step.name: dict(step.params.items()) for step in SCRIPT_RULES}
BEING_STAMPED = set()
STAMPS = []


@cache
def producer_stamp(path):
    """None for a raw file, which its job knows by content through its params."""
    step = next((step for step in SCRIPT_RULES if step.is_producer(path)), None)
    return step and job_stamp(step, tuple(sorted(step.get_wildcards(path).items())))


@cache
def job_inputs(step, values):
    BEING_STAMPED.add((step.name, values))
    paths = step.expand_input(dict(values))[0]
    BEING_STAMPED.remove((step.name, values))
    return [str(path) for path in paths]


@cache
def job_stamp(step, values):
    wildcards = Wildcards(fromdict=dict(values))
    folder = Path(RESULTS, wildcards.get("study", ""))

    def describe_file(path):
        if path.is_relative_to(folder / "recordings"):  # a rule writes it, and that job's key is among the earlier
            return path.name
        return [file_hash(file) for file in [path, *companions(path)]]

    params = {name: function(wildcards) for name, function in OWN_PARAMS[step.name].items()}
    parts = {
        "params": params,
        "wildcards": values,
        "code": code_version(Path(workflow.basedir, "scripts", Path(step.script).name), params.get("module")),
        "earlier": [stamp.key for stamp in map(producer_stamp, job_inputs(step, values)) if stamp],
    }
    outputs = tuple(Path(path).relative_to(folder).as_posix() for path in step.expand_output(dict(values))[0])
    name = [plan.stage_of(outputs[0]), step.name, *(value for key, value in values if key != "study")]
    STAMPS.append(Stamp(folder, "/".join(name), key_of(parts, describe_file), outputs))
    return STAMPS[-1]


def stamp_param(step, wildcards):
    return job_stamp(step, tuple(sorted(wildcards.items())))


def force_if_stale(step, wildcards):
    """An input function that adds no input: it is where a rule can see each of its jobs before the DAG is judged."""
    values = tuple(sorted(wildcards.items()))
    if workflow.is_main_process and (step.name, values) not in BEING_STAMPED:
        workflow.dag_settings.rerun_triggers = frozenset()
        workflow.dag_settings.force_incomplete = True
        if not job_stamp(step, values).is_current():
            workflow.dag.forcefiles.update(step.expand_output(dict(values))[0])
    return []


def remove_obsolete_results():
    for path in in_each_study(plan.products):
        producer_stamp(path)
    for name in STUDIES:
        folder = Path(RESULTS, name)
        for path in remove_obsolete(folder, [stamp for stamp in STAMPS if stamp.folder == folder]):
            logger.warning(f"Removed {folder / path}: the study no longer has what it was made from.")


async def no_date(job):
    return None


def attach_stamps():
    # Dates are the one trigger that Snakemake has no switch for. It skips them for a job whose outputs have none.
    Job.output_mintime = property(no_date)
    for step in SCRIPT_RULES:
        step.set_input(partial(force_if_stale, step))
        step.set_params(stamp=partial(stamp_param, step))


attach_stamps()


onstart:
    remove_obsolete_results()
