"""What `status` prints and what `gather` writes."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from . import scaling, slurm
from .errors import FAILED, suggestion
from .folder import Directory, State, read_json, state_of, summary_of
from .members import Member
from .results import row_of
from .rungs import Plan
from .study import Study
from .table import Row, aligned, columns_of, write_csv

_CONVERGENCE = ("convergence.csv", "convergence.png")


def status(study: Study, members: list[Member], with_earlier: bool) -> None:
    directory = Directory(study.directory)
    listed = _listing(directory, members, with_earlier)
    queue = slurm.queue(directory)
    lines = [["member", "status", "time", ""]]
    for folder in listed:
        state, summary = state_of(folder, queue), summary_of(folder)
        clock = "{time:g} of {end_time:g}".format(**summary) if "end_time" in summary else ""
        lines.append([folder.name, state.name, clock, " ".join(state.detail.split())])
    print(aligned(lines))
    print(tally([line[1] for line in lines[1:]]))
    _mention_earlier(directory, listed)


def tally(states: list[str]) -> str:
    return ", ".join(f"{count} {name}" for name, count in Counter(states).items())


def gather(study: Study, members: list[Member], plan: Plan | None, with_earlier: bool) -> int:
    """Returns the exit status, which is 0 unless the reference of a ladder has failed."""
    directory = Directory(study.directory)
    listed = _listing(directory, members, with_earlier)
    queue = slurm.queue(directory)
    states = {folder: state_of(folder, queue) for folder in listed}
    rows = [row_of(folder, listed[folder], states[folder]) for folder in listed]
    parameters = sorted(columns_of(list(listed.values())), key=lambda key: key != "name")
    columns = list(dict.fromkeys(["member", *parameters, "status", *columns_of(rows)]))
    directory.path.mkdir(parents=True, exist_ok=True)
    stem = "all_results" if with_earlier else "results"
    written = [directory.path / f"{stem}.csv"]
    write_csv(written[0], columns, rows)

    finished = [row for row in rows if row["status"] == "finished"]
    failed = False
    if not with_earlier:
        # A figure of an earlier form of the study must not stand beside the new table.
        for name in ("results.png", "scaling.csv", "scaling.png", *_CONVERGENCE):
            (directory.path / name).unlink(missing_ok=True)
        if finished and study.scaling:
            written += _scaling(study, finished, parameters)
        if plan:
            paths, failed = _convergence(study, plan, states)
            written += paths
        if finished and (study.plot or not (study.scaling or plan)):
            written += _plot(study, finished, parameters, columns)
    print(f"{tally([row['status'] for row in rows])}; wrote {', '.join(map(str, written))}")
    _mention_earlier(directory, listed)
    return FAILED if failed else 0


def _listing(directory: Directory, members: list[Member], with_earlier: bool) -> dict[Path, Row]:
    """Folders with their parameters. Beside earlier members, what was fixed may differ too."""
    folders = directory.folders(members)
    if not with_earlier:
        return {folder: member.parameters for folder, member in zip(folders, members)}
    listed = {
        folder: {**member.parameters, **member.override_texts, "current": "yes"}
        for folder, member in zip(folders, members)
    }
    for folder in directory.existing():
        if folder not in listed:
            record = read_json(folder / "member.json")
            values = {**record.get("parameters", {}), **record.get("overrides", {})}
            listed[folder] = {**values, "current": "no"}
    return listed


def _mention_earlier(directory: Directory, listed: dict[Path, Row]) -> None:
    if count := sum(folder not in listed for folder in directory.existing()):
        print(
            f"{directory.path} also keeps {count} from before the study, its case or an input "
            "file changed; --all lists them"
        )


def _scaling(study: Study, rows: list[Row], parameters: list[str]) -> list[Path]:
    from .figures import draw_scaling  # importing matplotlib takes longer than all the rest

    series = scaling.series_of(rows, parameters)
    if not series:
        print("no member took a step, so there is nothing to time")
        return []
    table, picture = study.directory / "scaling.csv", study.directory / "scaling.png"
    scaled = scaling.rows_of(series)
    write_csv(table, columns_of(scaled), scaled)
    draw_scaling(picture, study.scaling, series)
    print(scaling.text_of(series))
    return [table, picture]


def _convergence(study: Study, plan: Plan, states: dict[Path, State]) -> tuple[list[Path], bool]:
    """The files written, and whether the reference or its check has failed."""
    from . import convergence, verdict  # only these need numpy and h5py
    from .figures import draw_convergence

    findings = convergence.assess(plan, states)
    table, picture = (study.directory / name for name in _CONVERGENCE)
    rows = verdict.rows_of(findings)
    write_csv(table, columns_of(rows), rows)
    print(f"\n{verdict.text_of(findings)}\n")
    failed = "failed" in (findings.reference.state.name, findings.check.state.name)
    if not any(result.error for result in findings.results):
        return [table], failed
    draw_convergence(picture, findings, verdict.headline(findings))
    return [table, picture], failed


def _plot(study: Study, rows: list[Row], parameters: list[str], columns: list[str]) -> list[Path]:
    from .figures import draw_results

    def chosen(axis: str) -> list[str]:
        names = []
        for node in study.plot[axis].one_or_more():
            name = node.text(f"plot.{axis}")
            matches = [column for column in columns if column.lower() == name.strip().lower()]
            if not matches:
                hint = suggestion(name, columns)
                raise node.error(f'"plot.{axis}": results.csv has no column "{name}"; {hint}')
            names.append(name if name in matches else matches[0])
        return names

    x = chosen("x")[0] if "x" in study.plot else [*parameters, "member"][0]
    ys = chosen("y") if "y" in study.plot else ["energy", "min_depth", "wall_seconds"]
    # A name stands for the values of its entry, so one of the two is enough to tell lines apart.
    listed = {"name", *(setting.key for _, own in study.listed for setting in own.values())}
    apart = [key for key in parameters if key != x and not (x == "name" and key in listed)]
    if x in listed:
        apart = [key for key in apart if key != "name"]
    picture = study.directory / "results.png"
    draw_results(picture, rows, x, ys, apart)
    return [picture]
