"""Diagnostics and gauges against time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from shoal._errors import InputError, listing
from shoal._run import Run
from shoal._tables import Table
from shoal.plot import style

FEW_ROWS = 30


def chosen_gauges(run: Run, wanted: Sequence[str]) -> dict[str, Table]:
    gauges = run.gauges()
    for name in wanted:
        if name not in gauges:
            there = listing(f'"{each}"' for each in gauges) if gauges else "no output.gauges"
            raise InputError(f'{run.path}: no gauge "{name}"; it has {there}')
    return {name: gauges[name] for name in wanted or gauges}


def sources(run: Run, field: str, totals: Table, gauges: dict[str, Table]) -> dict[str, Table]:
    """The tables that hold the field, by gauge; the diagnostics have the name ""."""
    if field in totals:
        return {"": totals}
    columns = next(iter(gauges.values()), {})
    if field in columns:
        return gauges
    there = f"the diagnostics have {listing(totals)}; "
    there += f"the gauges have {listing(columns)}" if gauges else "there are no gauges"
    raise InputError(f'{run.path}: no history of "{field}"; {there}')


def history_figure(
    runs: Sequence[Run], names: Sequence[str], fields: Sequence[str], wanted: Sequence[str]
) -> Figure:
    tables = [(run.diagnostics(), chosen_gauges(run, wanted)) for run in runs]
    if not fields:
        gauged = all(gauges for _, gauges in tables)
        fields = ["h"] if wanted else ["mass", "energy", *(["h"] if gauged else [])]
    figure, panels = style.stacked_panels(len(fields))
    previous: list[str] = []
    for axes, field in zip(panels, fields):
        handles, labels, looks = [], [], style.line_styles()
        for run, name, (totals, gauges) in zip(runs, names, tables):
            for gauge, table in sources(run, field, totals, gauges).items():
                known = np.isfinite(table[field])
                marker = "." if known.sum() <= FEW_ROWS else ""
                time, values = table["time"][known], table[field][known]
                handles += axes.plot(time, values, marker=marker, **next(looks))
                labels.append(" · ".join(filter(None, (name if len(runs) > 1 else "", gauge))))
        style.fit_height(axes, style.value_limits(handle.get_ydata() for handle in handles))
        axes.set_ylabel(style.quantity(field))
        if any(labels) and labels != previous:
            style.legend(axes, handles, labels)
        previous = labels
    panels[-1].set_xlabel("time")
    if len(runs) == 1:
        figure.suptitle(style.plain(names[0]))
    return figure
