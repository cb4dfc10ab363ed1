"""Prints the nanoseconds that libsolv takes to load and index a primary file, to resolve each binary package, and to order each too."""
import sys
import time

import solv


def load():
    pool = solv.Pool()
    pool.setdisttype(pool.DISTTYPE_RPM)
    pool.setarch("x86_64")
    pool.set_flag(pool.POOL_FLAG_IMPLICITOBSOLETEUSESCOLORS, 1)
    pool.add_repo("bench").add_rpmmd(solv.xfopen(sys.argv[1]), None)
    pool.addfileprovides()
    pool.createwhatprovides()
    return pool


def resolve(pool, order):
    for package in pool.solvables:
        if package.arch not in ("src", "nosrc"):
            solver = pool.Solver()
            solver.set_flag(solver.SOLVER_FLAG_IGNORE_RECOMMENDED, 1)
            if not solver.solve([pool.Job(solv.Job.SOLVER_INSTALL | solv.Job.SOLVER_SOLVABLE, package.id)]):
                transaction = solver.transaction()
                if order:
                    transaction.order()


def nanoseconds(work, *arguments):
    start = time.perf_counter_ns()
    work(*arguments)
    return time.perf_counter_ns() - start


print(min(nanoseconds(load) for _ in range(5)), nanoseconds(resolve, load(), False), nanoseconds(resolve, load(), True))
