"""Runs the consistency tests on files and folders, and reports."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from ..reports.consistency.batch import Run, jobs_for
from ..reports.consistency.summary import FILES, Summary
from ..reports.consistency.terminal import print_run
from ..reports.workers import workers
from ..units.errors import InputError, printable


def tested(paths: list[Path], run: Run, as_json: bool) -> Counter[str]:
    """Returns the run's counts. Raises if not one file could be read."""
    jobs = jobs_for(paths, run.folder)
    for job in jobs:
        if run.folder and job.file.name in FILES and job.file.resolve().parent == run.folder.resolve():
            raise InputError(f"a report would overwrite {job.file}. Choose another --out.")
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    # With no thread to refresh the bar, the workers can be forked safely.
    bar = Progress(*columns, console=Console(stderr=True), auto_refresh=False, disable=len(jobs) == 1)
    with tempfile.TemporaryFile("w+", encoding="utf-8") as spool:
        summary = Summary(spool)
        with bar, workers(len(jobs)) as mapped:
            task = bar.add_task("Testing", total=len(jobs))
            for result in mapped(run, jobs):
                summary.add(result)
                bar.update(task, advance=1, refresh=True)
        is_lost = summary.counts["unreadable"] == sum(job.is_data for job in jobs)
        index = summary.write(run.folder) if run.folder and not (is_lost and paths == [jobs[0].file]) else None
        if as_json:
            sys.stdout.writelines(summary.json())
        if is_lost:
            first = next(
                result for result in summary.results() if result["unreadable"] or not summary.counts["unreadable"]
            )
            others = f" No other file could be read either{f': see {index}' if index else ''}." * (len(jobs) > 1)
            raise InputError(f"{first['skipped'][0]['file']}: {first['skipped'][0]['reason']}{others}")
        if not as_json:
            print_run(summary, Console(highlight=False))
            print(printable(f"Reports: {index}"))
    return summary.counts
