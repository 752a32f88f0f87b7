"""The rows of the speed benchmark, in groups that are each measured in one run."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from speed_model import FLOORS
from speed_tools import (
    DAM_BREAK,
    NO_CHECKPOINT,
    SMOOTH_WAVE,
    TERRAIN,
    Bench,
    Row,
    Timing,
    grid,
    last_fields,
    nanoseconds,
    wave_errors,
)

CUSTOM = ["-model_normal_speeds", "-0.5,0.4", "-model_transverse_speeds", "-0.8,0.1,0.7"]
CLOSURES = ["beta-hswme", "lobatto-hswme", "g-hswme", "custom"]
SECOND_LLF = ["-scheme_order", "2", "-scheme_flux", "llf"]


def instruction_sets(bench: Bench) -> list[str]:
    """The tuned sets that this machine runs and this build has, the best first."""

    def used(name: str) -> str:
        probe = [DAM_BREAK, *grid(8), "-time_end", "0", "-scheme_simd", name]
        return str(bench.run("probe", probe)["simd"])

    best = used("auto")
    return [best, "avx2"] if best == "avx512" and used("avx2") == "avx2" else [best]


def one_core(bench: Bench) -> dict[str, Timing]:
    """Each kind of step, and the loops that set floors to the first."""
    implicit = ["-scheme_friction", "implicit"]
    sets = instruction_sets(bench)
    options = {
        "hswme": [],
        **{name: ["-model_name", name, *CUSTOM * (name == "custom")] for name in CLOSURES},
        **{name: ["-model_name", name] for name in ("swe", "swme")},
        **{f"N = {order}": ["-model_order", str(order)] for order in (10, 50)},
        **{name: ["-scheme_simd", name] for name in [*sets, "portable"]},
        "implicit": implicit,
        "second": SECOND_LLF,
        "second implicit": [*SECOND_LLF, *implicit],
        "4096": grid(4096),
        "euler": ["-ts_type", "euler"],
    }
    cases = {name: [DAM_BREAK, *words] for name, words in options.items()}
    floors = {f"floor {simd} {name}": ["floor", simd, name] for simd in sets for name in FLOORS}
    return bench.steps({**cases, "terrain": [TERRAIN], **floors}, rounds=15, steps=4)


def kernel(found: dict[str, Timing]) -> Iterator[Row]:
    base = found["hswme"]

    def row(what: str, name: str, target: float | None, scale: float = 1) -> Row:
        return Row(what, found[name].over(base) * scale, target, remark=nanoseconds(found[name]))

    copy = f"{nanoseconds(base)}; the copy {nanoseconds(Timing(base.copy, []))}"
    yield Row(
        "`hswme` N = 2 step, over one `memcpy` of the state", base.over_copy(), 1.25, remark=copy
    )
    for name in CLOSURES:
        yield row(f"`{name}`, over `hswme`", name, 1.1)
    for order in (10, 50):
        yield row(
            f"cost per unknown at N = {order}, over N = 2", f"N = {order}", 1.3, 7 / (2 * order + 3)
        )
    yield row("`swe`, over `hswme`", "swe", None)
    yield row("`swme` N = 2, over `hswme`", "swme", 2)
    yield row("implicit friction, over explicit", "implicit", None)
    yield row(
        "bed, wetting and drying and implicit friction, over the flat explicit step", "terrain", 1.8
    )
    yield row("second order with `llf`, over first", "second", 3.5)
    second = found["second implicit"]
    yield Row(
        "the same, both with implicit friction",
        second.over(found["implicit"]),
        3.5,
        remark=nanoseconds(second),
    )
    yield Row(
        "cost per cell at 4096², over 1024²",
        found["4096"].over(base) / 16,
        1.15,
        remark=nanoseconds(found["4096"], 4096**2),
    )
    yield Row(
        "the default stepper's speed, over `-ts_type euler`",
        found["euler"].over(base),
        3,
        True,
        nanoseconds(found["euler"]),
    )
    for name in ("avx2", "portable"):
        if name in found and (name == "portable" or "avx512" in found):
            yield row(f"the {name} step, over the default", name, None)


def models(bench: Bench) -> Iterator[Row]:
    """The models that keep every moment, each in turns with `hswme` of the same N."""
    targets: dict[tuple[str, int], float | None] = {("v-hswme", 2): 1.5, ("v-hswme", 10): 1.5}
    targets |= {("swme", 4): 2.5, ("swme", 5): None, ("swme", 8): 3.5, ("swme", 16): 5}
    targets["swme", 64] = None
    for (name, order), target in targets.items():
        side = 1024 if order < 64 else 256
        case = [DAM_BREAK, *grid(side), "-model_order", str(order)]
        found = bench.steps({"hswme": case, name: [*case, "-model_name", name]}, rounds=15, steps=2)
        yield Row(
            f"`{name}` N = {order}, over `hswme` of that N",
            found[name].over(found["hswme"]),
            target,
            remark=nanoseconds(found[name], side**2),
        )


def rivers(bench: Bench) -> Iterator[Row]:
    """Turbulence, in turns with Manning's law and a constant viscosity."""
    for order in (2, 6):
        for scheme in (1, 2):
            case = [TERRAIN, "-physics_manning", "0.03", "-scheme_flux", "hllc", *grid(512)]
            case += ["-model_order", str(order), "-scheme_order", str(scheme)]
            cases = {"viscous": case, "parabolic": [*case, "-physics_turbulence", "parabolic"]}
            found = bench.steps(cases, rounds=15, steps=2)
            yield Row(
                f"turbulence over a constant viscosity, N = {order}, order {scheme}",
                found["parabolic"].over(found["viscous"]),
                1.15,
                remark=nanoseconds(found["parabolic"], 512**2),
            )


def two_ranks(bench: Bench) -> dict[str, Timing]:
    """Blocks of 1024² and of 64² cells: alone on a core, and apart, paced and joined on two."""
    found = {}
    for side, steps in ((1024, 4), (64, 200)):
        cases = {
            "whole": ["alone", DAM_BREAK, *grid(side, side if side == 1024 else 2 * side)],
            "apart": ["apart", DAM_BREAK, *grid(side)],
            "paced": ["paced", DAM_BREAK, *grid(side)],
            "joined": [DAM_BREAK, *grid(side, 2 * side)],
        }
        if side == 1024:
            cases["halved"] = [DAM_BREAK, *grid(side)]
            cases["paced half"] = ["paced", DAM_BREAK, *grid(side, side // 2)]
        # Many short rounds, since the speed of a core changes within a second.
        timings = bench.steps(cases, rounds=100, steps=steps, ranks=2)
        found.update({f"{name} {side}": timing for name, timing in timings.items()})
    return found


def scaling(found: dict[str, Timing]) -> Iterator[Row]:
    """Each with what the machine allows: two runs that share nothing, but wait at every step."""

    def row(what: str, side: int, joined: str, paced: str, share: int, target: float) -> Row:
        whole = found[f"whole {side}"]
        measured, bound = (whole.over(found[f"{name} {side}"]) / share for name in (joined, paced))
        return Row(what, measured, target, True, f"{bound:.3g} with nothing to exchange")

    yield row("strong efficiency on 2 ranks", 1024, "halved", "paced half", 2, 0.9)
    yield row("weak efficiency on 2 ranks", 1024, "joined", "paced", 1, 0.9)
    yield row("strong efficiency on 2 ranks at 64² cells a rank", 64, "joined", "paced", 2, 0.75)


def overheads(bench: Bench) -> Iterator[Row]:
    large = bench.run("large", [DAM_BREAK, *grid(3240), "-time_max_steps", "3"])
    yield Row(
        "peak memory over the state's size, 3240², output included",
        large["peak_memory_bytes"] / (56 * 3240**2),
        2.5,
    )
    whole = bench.run("whole", [DAM_BREAK, "-output_times", "1"])
    spent = whole["setup_seconds"] + whole["output_seconds"]
    yield Row(
        "set-up, the first and last snapshots and a checkpoint, in % of the dam break to t = 1",
        100 * spent / whole["wall_seconds"],
        5,
        remark=f"{spent:.2g} s of {whole['wall_seconds']:.3g} s",
    )


def second_order(bench: Bench) -> Iterator[Row]:
    def solve(cells: int, order: int, ranks: int = 1) -> tuple[dict[str, Any], float]:
        words = [SMOOTH_WAVE, *grid(cells), "-scheme_order", str(order), *NO_CHECKPOINT]
        seconds = bench.run("wave", words, ranks)["step_seconds"]
        return last_fields(bench.directory / "wave"), seconds

    exact, _ = solve(1024, 2, ranks=2)

    def errors(fields: dict[str, Any]) -> Any:
        return wave_errors(fields, exact)

    paper, paper_seconds = solve(1024, 1)
    for cells in (64, 96, 128, 160, 192, 256, 320, 384, 512):
        fields, seconds = solve(cells, 2)
        if (errors(fields) <= errors(paper)).all():
            ours, theirs = errors(fields)[0], errors(paper)[0]
            remark = f"on {cells}²; mean error of h {ours:.2g} against {theirs:.2g}"
            yield Row(
                "time for second order to match the 1024² smooth wave in every field",
                seconds / paper_seconds,
                0.1,
                remark=remark,
            )
            return
    yield Row("second order does not match the 1024² smooth wave by 512²", float("inf"), 0.1)
