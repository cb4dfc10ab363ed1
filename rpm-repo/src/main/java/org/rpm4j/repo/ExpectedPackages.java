package org.rpm4j.repo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.repo.internal.buildroot.SourceDeclaration;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.solver.DependencyEdge;
import org.rpm4j.repo.internal.solver.Failure;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;
import org.rpm4j.version.Evr;

/**
 * Resolves the build roots of sources that depend on other sources which have not been built. Each such source is
 * represented by placeholders for the names that it {@linkplain SourceDeclaration declares}. Thread-safe.
 */
final class ExpectedPackages {
    private final PackageTable table;
    private final int firstPlaceholder;
    private final List<PackageData> placeholders = new ArrayList<>();

    /** The source of each placeholder. */
    private final List<RpmPackage> sources = new ArrayList<>();

    private final Set<String> built;
    private final boolean hasBinaries;
    private final Lazy<Solver> solver;

    ExpectedPackages(PackageTable table, Limits limits) {
        this.table = table;
        firstPlaceholder = table.all().size();
        built = table.all().stream()
                .filter(pkg -> !pkg.isSource())
                .map(pkg -> pkg.data.sourceRpm())
                .collect(Collectors.toSet());
        hasBinaries = !built.isEmpty();
        table.all().stream().filter(pkg -> isUnbuilt(pkg)).forEach(this::addPlaceholders);
        solver = new Lazy<>(() -> newSolver(limits));
    }

    /** Returns whether a package is a source with no binaries of its own version. */
    boolean isUnbuilt(RpmPackage pkg) {
        return pkg.isSource() && !built.contains(pkg.nevra().fileName());
    }

    private void addPlaceholders(RpmPackage source) {
        for (Dependency provide : SourceDeclaration.of(source.name(), source.evr(), source::dependencies)
                .provides()) {
            Evr evr = provide.evr().orElse(source.evr());
            PackageDraft draft = new PackageDraft();
            draft.name = provide.name();
            draft.epoch = evr.epoch().orElse(0);
            draft.version = evr.version();
            draft.release = evr.release().orElse("");
            draft.list(DependencyKind.PROVIDES).add(provide);
            placeholders.add(new PackageData(draft));
            sources.add(source);
        }
    }

    /** The placeholders come last, so every other package keeps its id. */
    private Solver newSolver(Limits limits) {
        Pool real = table.solver.pool;
        List<RepositoryData> repositories = new ArrayList<>(real.repositories);
        repositories.add(RepositoryData.of(placeholders, Integer.MAX_VALUE, FileLists.NONE));
        try {
            return new Solver(new Pool(repositories, real.settings), limits, false, id -> !hasBinaries);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Resolves a source that the existing binaries cannot satisfy. Returns nothing if placeholders make no difference.
     */
    Optional<Solution> solve(RpmPackage source, boolean withLinks) {
        if (placeholders.isEmpty()) return Optional.empty();
        Solution solution = solver.get().solve(table.idOf(source), withLinks);
        return !hasBinaries || IntStream.of(solution.packages).anyMatch(this::isPlaceholder)
                ? Optional.of(solution)
                : Optional.empty();
    }

    /**
     * Returns the build requirements that {@link #solve} skipped, because there are no binaries at all and no source
     * declares them.
     */
    List<Dependency> assumed(RpmPackage source) {
        return hasBinaries
                ? List.of()
                : solver.get().rules.unmet(table.idOf(source)).stream()
                        .filter(clause -> clause.conditions.length == 0)
                        .map(clause -> clause.dependency)
                        .toList();
    }

    boolean isPlaceholder(int id) {
        return id >= firstPlaceholder;
    }

    /** Returns the package with an id or, for a placeholder, its source. */
    RpmPackage get(int id) {
        return isPlaceholder(id) ? sources.get(id - firstPlaceholder) : table.get(id);
    }

    List<Link> links(List<DependencyEdge> edges) {
        return edges.stream()
                .map(edge -> Link.requiring(get(edge.from()), get(edge.to()), edge.dependency()))
                .toList();
    }

    Problem problem(Failure failure) {
        return new Problem(
                failure.owner() == Failure.REQUEST ? null : get(failure.owner()),
                failure.dependency(),
                failure.reason(),
                links(failure.chain()));
    }
}
