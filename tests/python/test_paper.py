"""benchmarks/paper at its quick size, on the claims that the mathematics settles."""

import os


def test_the_quick_run_draws_three_figures_and_agrees_with_the_theory(
    run_program, source_dir, bin_dir, tmp_path
):
    environment = {**os.environ, "SHOAL_BUILD": str(bin_dir.parent)}
    done = run_program(source_dir / "benchmarks/paper", "--quick", "--output", ".", env=environment)
    assert len(list(tmp_path.glob("paper_*.png"))) == 3
    rows = [line.strip("| ").split(" | ") for line in done.stdout.splitlines() if " | " in line]
    verdicts = {claim: holds for claim, _, holds in rows}
    assert verdicts["The model is rotationally invariant"] == "yes"
    # The initial velocity drifts along y = x, and g-hswme changes a block that N = 1 has.
    assert verdicts["The half x ≤ 0.5 is enough, by symmetry"] == "no"
    assert verdicts["The four models are the same at N = 1"] == "no"
    assert "beta-hswme 0, lobatto-hswme 0," in done.stdout
