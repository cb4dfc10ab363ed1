package org.rpm4j.repo;

import static org.rpm4j.internal.format.DependencyFlags.CONFIG;
import static org.rpm4j.internal.format.DependencyFlags.META;
import static org.rpm4j.internal.format.DependencyFlags.POST;
import static org.rpm4j.internal.format.DependencyFlags.POSTTRANS;
import static org.rpm4j.internal.format.DependencyFlags.POSTUN;
import static org.rpm4j.internal.format.DependencyFlags.POSTUNTRANS;
import static org.rpm4j.internal.format.DependencyFlags.PRE;
import static org.rpm4j.internal.format.DependencyFlags.PRETRANS;
import static org.rpm4j.internal.format.DependencyFlags.PREUN;
import static org.rpm4j.internal.format.DependencyFlags.PREUNTRANS;
import static org.rpm4j.internal.format.DependencyFlags.RPMLIB;
import static org.rpm4j.internal.format.DependencyFlags.VERIFY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.repo.internal.model.RichDependencies;
import org.rpm4j.repo.internal.solver.Providers;
import org.rpm4j.version.Nevra;

/**
 * Sorts a given set of packages into install order. It never adds or selects packages; use {@link Resolver} for that.
 */
public final class InstallOrder {

    private static final int SCRIPT = PRE | POST | PREUN | POSTUN;
    private static final int NOT_ORDERING =
            PRETRANS | POSTTRANS | PREUNTRANS | POSTUNTRANS | VERIFY | RPMLIB | CONFIG | META;

    private final List<RpmPackage> packages;
    private final Providers providers;

    private final Set<Link> links = new LinkedHashSet<>();
    private final List<Problem> problems = new ArrayList<>();

    private InstallOrder(List<RpmPackage> packages) {
        this.packages = packages;
        providers = Providers.among(packages.stream().map(pkg -> pkg.data).toList());
    }

    /**
     * Orders packages by rpm's rules for which dependencies affect the order, and reports the requirements that the set
     * does not satisfy. A {@code Requires(pre)} or {@code Requires(post)} edge is broken only if such edges alone form
     * a cycle. If several packages have the same NEVRA, the first is kept. This method is thread-safe.
     *
     * @return a resolution whose {@link Resolution#packages()} are in install order, with a problem for each
     *     unsatisfied requirement
     */
    public static Resolution of(Collection<RpmPackage> packages) {
        Map<Nevra, RpmPackage> distinct = new LinkedHashMap<>();
        for (RpmPackage pkg : packages) distinct.putIfAbsent(pkg.nevra(), pkg);
        InstallOrder order = new InstallOrder(List.copyOf(distinct.values()));
        for (int id = 0; id < distinct.size(); id++) order.link(id);
        return new Resolution(order.packages, order.packages, order.links, order.problems, false);
    }

    private void link(int id) {
        RpmPackage pkg = packages.get(id);
        for (Dependency need : pkg.dependencies(DependencyKind.REQUIRES)) {
            if (need.isRpmlib()) continue;
            if (!need.isMissingOk()
                    && Providers.parse(need).filter(this::isSatisfied).isEmpty())
                problems.add(new Problem(pkg, need, "nothing in the set provides " + need, List.of()));
            if ((need.flags() & NOT_ORDERING) != 0 && (need.flags() & SCRIPT) == 0) continue;
            link(id, need, pkg.isSource() ? Link.Kind.BUILD : Link.Kind.INSTALL, false);
        }
        for (Dependency hint : pkg.data.orderHints()) link(id, hint, Link.Kind.WEAK, false);
        for (DependencyKind kind : List.of(
                DependencyKind.RECOMMENDS,
                DependencyKind.SUGGESTS,
                DependencyKind.SUPPLEMENTS,
                DependencyKind.ENHANCES)) {
            boolean backwards = kind == DependencyKind.SUPPLEMENTS || kind == DependencyKind.ENHANCES;
            for (Dependency weak : pkg.dependencies(kind)) link(id, weak, Link.Kind.WEAK, backwards);
        }
    }

    private void link(int id, Dependency dependency, Link.Kind kind, boolean backwards) {
        RpmPackage pkg = packages.get(id);
        Providers.parse(dependency).stream()
                .flatMap(InstallOrder::terms)
                .map(providers::of)
                .forEach(found -> {
                    if (found.length == 0 || Arrays.binarySearch(found, id) >= 0) return;
                    RpmPackage provider = IntStream.of(found)
                            .mapToObj(packages::get)
                            .filter(other ->
                                    other.nevra().arch().equals(pkg.nevra().arch()))
                            .findFirst()
                            .orElse(packages.get(found[0]));
                    links.add(
                            backwards
                                    ? new Link(provider, pkg, kind, dependency)
                                    : new Link(pkg, provider, kind, dependency));
                });
    }

    /** Returns the operands of a rich dependency that affect the order. */
    private static Stream<Expression> terms(Expression expression) {
        if (expression instanceof Expression.Conditional conditional) return terms(conditional.subject());
        boolean each = expression instanceof Expression.And || expression instanceof Expression.Or;
        return each ? expression.operands().stream().flatMap(InstallOrder::terms) : Stream.of(expression);
    }

    private boolean isSatisfied(Expression expression) {
        return RichDependencies.holds(expression, term -> providers.of(term).length > 0);
    }
}
