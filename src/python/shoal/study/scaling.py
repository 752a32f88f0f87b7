"""Parallel efficiency, from the members' own timings."""

from __future__ import annotations

from dataclasses import dataclass

from .members import describe
from .table import Row, aligned, number

PARTS = ("kernel", "halo", "reduction", "output")


@dataclass(frozen=True)
class Point:
    """The fastest repeat on one rank count. Times are seconds a step."""

    row: Row
    ranks: int
    cells: int
    step: float
    parts: dict[str, float]

    def cost(self, with_output: bool = False) -> float:
        """Rank-seconds for one cell update: constant under ideal scaling, strong or weak."""
        return (self.step + with_output * self.parts["output"]) * self.ranks / self.cells


@dataclass(frozen=True)
class Series:
    """The members that differ in nothing but their ranks, by rising rank count."""

    parameters: dict[str, str]
    points: list[Point]

    def efficiency(self, point: Point, with_output: bool = False) -> float:
        return self.points[0].cost(with_output) / point.cost(with_output)


def series_of(rows: list[Row], parameters: list[str]) -> list[Series]:
    apart = [key for key in parameters if key not in ("ranks", "repeat")]
    groups: dict[tuple[tuple[str, str], ...], dict[int, Point]] = {}
    for row in rows:
        if number(row.get("launch_steps", "")) > 0 and number(row["step_seconds"]) > 0:
            point = _point(row)
            group = groups.setdefault(tuple((key, row[key]) for key in apart if key in row), {})
            if point.ranks not in group or point.step < group[point.ranks].step:
                group[point.ranks] = point
    return [Series(dict(key), [group[n] for n in sorted(group)]) for key, group in groups.items()]


def _point(row: Row) -> Point:
    def per_step(part: str) -> float:
        return number(row.get(f"{part}_seconds", "0")) / int(row["launch_steps"])

    parts = {part: per_step(part) for part in PARTS}
    return Point(row, int(row["ranks"]), int(row["nx"]) * int(row["ny"]), per_step("step"), parts)


def rows_of(all_series: list[Series]) -> list[Row]:
    return [
        {
            **series.parameters,
            **{key: point.row[key] for key in ("ranks", "nx", "ny")},
            "step_ms": f"{1e3 * point.step:.4g}",
            **{f"{part}_ms": f"{1e3 * point.parts[part]:.4g}" for part in PARTS},
            "speedup": f"{series.efficiency(point) * point.ranks / series.points[0].ranks:.3f}",
            "efficiency": f"{series.efficiency(point):.3f}",
            "efficiency_with_output": f"{series.efficiency(point, with_output=True):.3f}",
        }
        for series in all_series
        for point in series.points
    ]


def text_of(all_series: list[Series]) -> str:
    blocks = []
    for series in all_series:
        rows = rows_of([Series({}, series.points)])
        table = aligned([list(rows[0]), *(list(row.values()) for row in rows)], right=True)
        blocks.append(f"{describe(series.parameters)}\n{table}".lstrip("\n"))
    return "\n\n".join(blocks)
