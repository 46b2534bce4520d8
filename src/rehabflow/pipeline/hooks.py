"""Every place where rehabflow reaches into Snakemake, which is why Snakemake is held to one minor version.

The hooks act on stamped rules alone: those whose script is named through `stamped`. Snakemake's own triggers miss
imported modules, trust dates, and keep their record outside the results. Any other rule is left to them.
"""

import logging
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Any

from snakemake.dag import DAG
from snakemake.exceptions import WorkflowError
from snakemake.jobs import Job, Reason
from snakemake.logging import logger
from snakemake.script import PythonScript

from rehabflow.core.errors import StudyError
from rehabflow.core.hashes import remember_in
from rehabflow.core.locations import WORKFLOW_ROOT
from rehabflow.pipeline.code import first_imports
from rehabflow.pipeline.forks import CAN_FORK, ForkServer
from rehabflow.pipeline.results import Results
from rehabflow.pipeline.stamps import Stamp
from rehabflow.study.model import Study

FIRST_LINE = b"from rehabflow.pipeline.job import finish_job, start_job; start_job(snakemake.log[0])\n"
LAST_LINE = b"\nfinish_job()\n"
IN_EVERY_JOB = ("snakemake.logging", "snakemake.iocontainers", "rehabflow.pipeline.job")
SHOWN_LOG_LINES = 60


class StampedScript(str):
    """The path of a script, as its rule file sees it."""


def stamped(name: str) -> StampedScript:
    """Name a rule's script inside `scripts/`. The rule then gets a stamp, a log and the conda environment."""
    return StampedScript(f"../../scripts/{name}")


def is_stamped(rule: Any) -> bool:
    return isinstance(rule.script, StampedScript)


def script_of(rule: Any) -> Path:
    return WORKFLOW_ROOT / rule.script.removeprefix("../../")


def given_settings(workflow: Any) -> tuple[Mapping[str, Any], Mapping[str, Any]]:
    """The settings from --configfile and --config together, and those from --config alone."""
    return workflow.config_settings.overwrite_config, workflow.config_settings.config


class StampedReason(Reason):
    """Why a stamped job runs: its stamp's causes, force, or an earlier job. Snakemake's triggers are ignored."""

    IGNORED = (
        "params_changed",
        "code_changed",
        "input_changed",
        "software_stack_changed",
        "no_metadata",
        "outdated_metadata",
    )

    def __init__(self, causes: list[str]) -> None:
        super().__init__()
        self.causes = causes

    def clear(self) -> None:
        super().clear()
        self.causes = []

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, False if name in self.IGNORED else value)

    @property
    def updated_input(self) -> set[str]:
        return set()

    def __bool__(self) -> bool:
        return (bool(self.causes) and not self.finished) or super().__bool__()

    def __str__(self) -> str:
        return "; ".join(filter(None, [*self.causes, super().__str__()]))

    def get_names(self) -> Iterator[str]:
        yield from (cause for cause in self.causes if cause.startswith(("Setting", "Code", "Library")))
        yield from (
            cause.partition(":")[0] for cause in self.causes if not cause.startswith(("Setting", "Code", "Library"))
        )
        yield from super().get_names()


def around(owner: Any, name: str) -> Callable[[Callable[..., Any]], None]:
    """Replace a method by the decorated function, which gets the original as its first argument."""
    original = getattr(owner, name)

    def install(hook: Callable[..., Any]) -> None:
        setattr(owner, name, wraps(original)(lambda *args, **kwargs: hook(original, *args, **kwargs)))

    return install


def attach(workflow: Any, results_folder: str, studies: Mapping[str, Study]) -> None:
    """Call this once all stamped rules are defined."""
    remember_in(Path(".snakemake/rehabflow-file-facts.json"))
    own_logger = logging.getLogger("rehabflow")
    own_logger.parent = logger
    results, rules = Results(Path(results_folder), studies), [rule for rule in workflow.rules if is_stamped(rule)]
    for rule in rules:
        _add_directives(rule, results_folder)
        _stamp_when_run(rule, results)
    _judge_by_stamps(workflow, results)
    server = _run_in_forks({rule.name: rule for rule in rules})
    _guard_results(workflow, rules, results, server)


def _add_directives(rule: Any, results_folder: str) -> None:
    """What all stamped rules share. Snakemake lets no rule with a script of its own inherit them."""
    names = sorted(rule.wildcard_names, key=lambda name: rule.output[0].index(f"{{{name}"))
    folder = f"{results_folder}/{{study}}" if "study" in names else results_folder
    own = "-".join(f"{{{name}}}" for name in names if name != "study")
    rule.log_modifier = rule.output_modifier
    rule.set_log(f"{folder}/logs/{rule.name}{'/' if own else ''}{own}.log")
    rule.conda_env = "../../envs/rehabflow.yaml"  # used only with --sdm conda


def _stamp_of(job: Any, results: Results) -> Stamp:
    return results.stamp(job.rule.name, job.wildcards_dict, job.input, job.output)


def _recipe_of(rule: Any, wildcards: Any, params: Any, results: Results) -> dict[str, Any]:
    return results.recipe(wildcards.get("study"), dict(params.items()), dict(rule.params.items()), script_of(rule))


def _stamp_when_run(rule: Any, results: Results) -> None:
    @around(rule, "run_func")
    def _(run: Any, inputs: Any, outputs: Any, params: Any, wildcards: Any, *others: Any) -> None:
        stamp = results.stamp(rule.name, dict(wildcards.items()), inputs, outputs)
        with results.stamping(stamp, _recipe_of(rule, wildcards, params, results)):
            run(inputs, outputs, params, wildcards, *others)


def _judge_by_stamps(workflow: Any, results: Results) -> None:
    def causes_of(job: Any) -> list[str]:
        if not workflow.is_main_process:  # a cluster's node is told what to run
            return []
        return _stamp_of(job, results).causes(lambda: _recipe_of(job.rule, job.wildcards, job.params, results))

    @around(DAG, "update_needrun")
    async def _(update: Any, dag: Any, *args: Any, **kwargs: Any) -> None:
        for job in dag.jobs:
            if is_stamped(job.rule) and not isinstance(dag._reason.get(job), StampedReason):
                dag._reason[job] = StampedReason(causes_of(job))
        await update(dag, *args, **kwargs)

    @around(DAG, "_ready")
    def _(is_ready: Any, dag: Any, job: Any) -> bool:
        """Snakemake recounts all of a group's inputs each time that one is made, which is quadratic in participants.

        A job that waits for more jobs than its group holds cannot be ready.
        """
        group = dag._group.get(job) or [job]
        return all(dag._n_until_ready[own] < len(group) for own in group) and is_ready(dag, job)

    @around(DAG, "incomplete_files")
    async def _(find: Any, dag: Any) -> list[str]:
        return [path for path in await find(dag) if not is_stamped(path.rule)]

    @around(DAG, "check_output_mtime")
    async def _(check: Any, dag: Any, job: Any, outputs: Any) -> None:
        if not is_stamped(job.rule):
            await check(dag, job, outputs)

    @around(Job, "remove_existing_output")
    async def _(remove: Any, job: Any) -> None:
        if is_stamped(job.rule):
            results.make_room(_stamp_of(job, results))
        await remove(job)


def _run_in_forks(rules: Mapping[str, Any]) -> ForkServer:
    server = ForkServer()

    @around(PythonScript, "write_script")
    def _(write: Any, script: Any, preamble: str, file: Any) -> None:
        if script.rulename in rules:
            file.write(preamble.encode() + FIRST_LINE + script.source.encode() + LAST_LINE)
        else:
            write(script, preamble, file)

    @around(PythonScript, "execute_script")
    def _(execute: Any, script: Any, path: str, edit: bool = False) -> None:
        if script.rulename not in rules:
            return execute(script, path, edit)
        elsewhere = script.conda_env or script.container_img or script.env_modules or script.shadow_dir
        if CAN_FORK and script.threads == 1 and not elsewhere:
            modules = [
                *IN_EVERY_JOB,
                *first_imports(script_of(rules[script.rulename])),
                *script.params.get("modules", {}).values(),
            ]
            if server.run(path, modules, script.resources.get("tmpdir")):
                return None
        else:
            with suppress(subprocess.CalledProcessError):
                return execute(script, path, edit)
        raise WorkflowError(_failure_in(Path(script.log[0])))

    return server


def _failure_in(log: Path) -> str:
    lines = log.read_text(errors="replace").splitlines() if log.is_file() else []
    start = max(
        (index for index, line in enumerate(lines) if line.startswith("rehabflow found")), default=-SHOWN_LOG_LINES
    )
    return "\n".join(lines[start:]) or "The job was stopped without a message, as when memory runs out."


def _guard_results(workflow: Any, rules: list[Any], results: Results, server: ForkServer) -> None:
    @contextmanager
    def holding(dry_run: bool) -> Iterator[None]:
        with ExitStack() as stack:
            try:
                if workflow.is_main_process:
                    results.claim(stack, dry_run)
            except StudyError as error:
                sys.exit(f"\n{error}\n")  # Snakemake would print any other error with a traceback
            stack.callback(server.close)
            yield

    @around(workflow, "execute")
    def _(execute: Any, executor_plugin: Any, **options: Any) -> None:
        dry_run = executor_plugin.common_settings.dryrun_exec
        current: list[Stamp] = []

        @around(workflow, "_build_dag")
        def _(build: Any) -> None:
            build()
            jobs = [job for job in workflow.dag.jobs if is_stamped(job.rule)]
            _leave_out_of_lock(workflow.persistence, jobs)
            if workflow.is_main_process:
                stamps = {job: _stamp_of(job, results) for job in jobs}
                current.extend(stamps.values())
                results.clear_obsolete(current, lambda paths: _stamps_behind(paths, rules, results), dry_run)
                if dry_run:
                    results.foresee_moves(stamp for job, stamp in stamps.items() if workflow.dag.needrun(job))

        with holding(dry_run):
            execute(executor_plugin=executor_plugin, **options)
        if workflow.is_main_process and not dry_run and not workflow.remote_execution_settings.immediate_submit:
            for line in results.summary(current):
                logger.info(line, extra={"is_summary": True})

    @around(DAG, "clean")
    async def _(clean: Any, dag: Any, only_temp: bool = False, dryrun: bool = False) -> None:
        """--delete-all-output would take a folder with all that is in it."""
        with holding(dryrun):
            for job in dag.jobs if not (only_temp or dryrun) else []:
                if is_stamped(job.rule):
                    results.discard(_stamp_of(job, results))
            await clean(dag, only_temp=only_temp, dryrun=dryrun)


def _leave_out_of_lock(persistence: Any, jobs: list[Any]) -> None:
    """Snakemake's lock outlives a killed run, and holds in one working directory only. The results have their own."""
    own = {str(path) for job in jobs for path in [*job.input, *job.output]}
    for name in ("all_inputfiles", "all_outputfiles"):
        around(persistence, name)(lambda files: [path for path in files() if str(path) not in own])

    def delete_own_locks() -> None:
        """Snakemake would delete those of every workflow in this working directory."""
        while persistence._lockfile:
            Path(persistence._lockfile.popitem()[1]).unlink(missing_ok=True)

    if hasattr(persistence, "_lockfile"):
        persistence._delete_locks = delete_own_locks


def _stamps_behind(paths: Iterable[str], rules: list[Any], results: Results) -> list[Stamp]:
    """The stamp of every job that these files need, whether or not this run asks for them."""
    stamps, seen, pending = [], set(), list(paths)
    while pending:
        if (path := pending.pop()) in seen:
            continue
        seen.add(path)
        if rule := next((rule for rule in rules if rule.is_producer(path)), None):
            wildcards = rule.get_wildcards(path)
            inputs, outputs = rule.expand_input(wildcards)[0], rule.expand_output(wildcards)[0]
            stamps.append(results.stamp(rule.name, wildcards, inputs, outputs))
            seen.update(map(str, outputs))
            pending += map(str, inputs)
    return stamps
