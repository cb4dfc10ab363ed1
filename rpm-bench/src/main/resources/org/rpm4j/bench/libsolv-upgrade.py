"""Prints the nanoseconds that libsolv takes to index the loaded repositories in a directory and to plan a full upgrade."""
import sys
import time

import solv

pool = solv.Pool()
pool.setdisttype(pool.DISTTYPE_RPM)
pool.setarch("x86_64")
for name in "available", "installed":
    repository = pool.add_repo(name)
    repository.add_rpmmd(solv.xfopen(f"{sys.argv[1]}/{name}/repodata/primary.xml.gz"), None)
pool.installed = repository


def upgrade():
    start = time.perf_counter_ns()
    pool.addfileprovides()
    pool.createwhatprovides()
    solver = pool.Solver()
    solver.set_flag(solver.SOLVER_FLAG_IGNORE_RECOMMENDED, 1)
    assert not solver.solve([pool.Job(solv.Job.SOLVER_UPDATE | solv.Job.SOLVER_SOLVABLE_ALL, 0)])
    assert solver.transaction().newsolvables()
    return time.perf_counter_ns() - start


print(min(upgrade() for _ in range(10)))
