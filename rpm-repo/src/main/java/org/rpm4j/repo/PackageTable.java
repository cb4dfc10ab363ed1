package org.rpm4j.repo;

import java.util.List;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.repo.internal.solver.DependencyEdge;
import org.rpm4j.repo.internal.solver.Failure;
import org.rpm4j.repo.internal.solver.Solver;

/**
 * Converts between the solver's package ids and the public types {@link RpmPackage}, {@link Link} and {@link Problem}.
 */
final class PackageTable {
    final Solver solver;
    private final RpmPackage[] byId;

    PackageTable(Solver solver, List<Repository> repositories) {
        this.solver = solver;
        byId = new RpmPackage[solver.pool.size()];
        for (Repository repository : repositories) {
            for (RpmPackage pkg : repository.packages()) {
                int id = solver.pool.idOf(pkg.data);
                if (id >= 0) byId[id] = pkg;
            }
        }
    }

    List<RpmPackage> all() {
        return new ComputedList<>(byId.length, this::get);
    }

    RpmPackage get(int id) {
        return byId[id];
    }

    List<RpmPackage> get(int[] ids) {
        return new ComputedList<>(ids.length, i -> byId[ids[i]]);
    }

    int idOf(RpmPackage pkg) {
        int id = solver.pool.idOf(pkg.data);
        if (id < 0) throw new IllegalArgumentException(pkg + " is not a package of this resolver");
        return id;
    }

    List<Link> links(List<DependencyEdge> needs) {
        return ComputedList.map(
                needs,
                need -> need.weak()
                        ? new Link(get(need.from()), get(need.to()), Link.Kind.WEAK, need.dependency())
                        : Link.requiring(get(need.from()), get(need.to()), need.dependency()));
    }

    Problem problem(Failure failure) {
        return new Problem(
                failure.owner() == Failure.REQUEST ? null : get(failure.owner()),
                failure.dependency(),
                failure.reason(),
                links(failure.chain()));
    }

    List<Problem> problems(List<Failure> failures) {
        return failures.stream().map(this::problem).toList();
    }
}
