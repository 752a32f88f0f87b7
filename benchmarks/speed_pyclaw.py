"""speed_pyclaw.py CELLS ORDER: the dam break in PyClaw, with its Fortran Roe solver and splitting.

Saves the depth at t = 0.1 as pyclaw_depth.npy, and prints the steps and their time as JSON.
"""

import json
import sys
import time

import clawpack
import numpy as np
from clawpack import pyclaw, riemann


def main() -> None:
    cells, order = map(int, sys.argv[1:])
    solver = pyclaw.ClawSolver2D(riemann.shallow_roe_with_efix_2D)
    solver.order = order
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.all_bcs = pyclaw.BC.extrap
    solver.dt_initial = 0.5 / cells

    domain = pyclaw.Domain([0.0, 0.0], [1.0, 1.0], [cells, cells])
    state = pyclaw.State(domain, 3)
    state.problem_data["grav"] = 1.0
    x, y = state.p_centers
    depth = np.where((x - 0.5) ** 2 + (y - 0.5) ** 2 <= 0.2**2, 1.5, 1.0)
    state.q[:] = [depth, depth / 8, depth / 8]
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    solver.dt = solver.dt_initial

    start = time.perf_counter()
    steps = solver.evolve_to_time(solution, 0.1)["numsteps"]
    seconds = time.perf_counter() - start
    np.save("pyclaw_depth.npy", solution.q[0].T)
    print(json.dumps({"version": clawpack.__version__, "steps": steps, "seconds": seconds}))


if __name__ == "__main__":
    main()
