package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.graph.Strength;
import org.rpm4j.version.Nevra;

/** Puts a given set of packages in install order. It adds no package and chooses none. */
public final class InstallOrder {
    /** Pre, post, preun and postun. */
    private static final int SCRIPT = 0xf << 9;
    /** Posttrans, pretrans, verify, preuntrans, postuntrans, rpmlib, config and meta. */
    private static final int NOT_ORDERING =
            (1 << 5) | (1 << 7) | (1 << 13) | (1 << 20) | (1 << 21) | (1 << 24) | (1 << 28) | (1 << 29);

    private final List<RpmPackage> packages;
    private final Providers providers;
    private final PkgGraph.Builder<RpmPackage> graph = PkgGraph.builder();
    private final Set<Link> links = new LinkedHashSet<>();
    private final List<Problem> problems = new ArrayList<>();

    private InstallOrder(List<RpmPackage> packages) {
        this.packages = packages;
        Set<String> paths = new HashSet<>();
        for (RpmPackage member : packages) {
            graph.addNode(member);
            Stream.concat(
                            member.orderHints.stream(),
                            Arrays.stream(DependencyKind.values()).flatMap(kind -> member.dependencies(kind).stream()))
                    .forEach(dependency -> parse(dependency).ifPresent(expression -> addPaths(expression, paths)));
        }
        providers = new Providers(packages, paths);
    }

    /**
     * Orders packages by rpm's rules for which requirements order, and lists those that the set does not meet. A
     * {@code Requires(pre)} or {@code Requires(post)} edge is broken only if such edges alone form a loop. Of several
     * packages with one NEVRA, the first is kept. Safe on any thread.
     */
    public static Resolution of(Collection<RpmPackage> packages) {
        Map<Nevra, RpmPackage> distinct = new LinkedHashMap<>();
        for (RpmPackage member : packages) distinct.putIfAbsent(member.nevra(), member);
        InstallOrder order = new InstallOrder(List.copyOf(distinct.values()));
        for (int id = 0; id < distinct.size(); id++) order.link(id);
        return new Resolution(order.graph.build(), List.copyOf(order.links), order.problems);
    }

    private static Optional<Expression> parse(Dependency dependency) {
        try {
            return Optional.of(dependency.expression());
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static void addPaths(Expression expression, Set<String> paths) {
        if (expression instanceof Expression.Simple simple
                && simple.dependency().name().startsWith("/"))
            paths.add(simple.dependency().name());
        expression.operands().forEach(operand -> addPaths(operand, paths));
    }

    private void link(int id) {
        RpmPackage member = packages.get(id);
        for (Dependency need : member.dependencies(DependencyKind.REQUIRES)) {
            if (need.isRpmlib()) continue;
            if (!need.isMissingOk() && parse(need).filter(this::holds).isEmpty())
                problems.add(new Problem(
                        member, need, "nothing in the set provides " + need + ", which " + member + " needs"));
            if ((need.flags() & NOT_ORDERING) != 0 && (need.flags() & SCRIPT) == 0) continue;
            link(
                    id,
                    need,
                    member.isSource() ? Link.Kind.BUILD : Link.Kind.INSTALL,
                    need.isPrerequisite() ? Strength.PREREQUISITE : Strength.NORMAL,
                    false);
        }
        for (Dependency hint : member.orderHints) link(id, hint, Link.Kind.WEAK, Strength.WEAK, false);
        for (DependencyKind kind : List.of(
                DependencyKind.RECOMMENDS,
                DependencyKind.SUGGESTS,
                DependencyKind.SUPPLEMENTS,
                DependencyKind.ENHANCES)) {
            boolean backwards = kind == DependencyKind.SUPPLEMENTS || kind == DependencyKind.ENHANCES;
            for (Dependency wish : member.dependencies(kind)) link(id, wish, Link.Kind.WEAK, Strength.WEAK, backwards);
        }
    }

    private void link(int id, Dependency dependency, Link.Kind kind, Strength strength, boolean backwards) {
        RpmPackage member = packages.get(id);
        parse(dependency).stream()
                .flatMap(InstallOrder::terms)
                .map(providers::of)
                .forEach(found -> {
                    if (found.length == 0 || Arrays.binarySearch(found, id) >= 0) return;
                    RpmPackage provider = IntStream.of(found)
                            .mapToObj(packages::get)
                            .filter(other ->
                                    other.nevra().arch().equals(member.nevra().arch()))
                            .findFirst()
                            .orElse(packages.get(found[0]));
                    Link link = backwards
                            ? new Link(provider, member, kind, dependency)
                            : new Link(member, provider, kind, dependency);
                    graph.addEdge(link.from(), link.to(), strength);
                    links.add(link);
                });
    }

    /** Returns the parts of an expression that order. */
    private static Stream<Expression> terms(Expression expression) {
        if (expression instanceof Expression.Conditional conditional) return terms(conditional.subject());
        boolean each = expression instanceof Expression.And || expression instanceof Expression.Or;
        return each ? expression.operands().stream().flatMap(InstallOrder::terms) : Stream.of(expression);
    }

    private boolean holds(Expression expression) {
        if (expression instanceof Expression.And)
            return expression.operands().stream().allMatch(this::holds);
        if (expression instanceof Expression.Or)
            return expression.operands().stream().anyMatch(this::holds);
        if (expression instanceof Expression.Conditional conditional) {
            boolean isIf = expression instanceof Expression.If;
            return holds(conditional.condition()) == isIf
                    ? holds(conditional.subject())
                    : conditional.otherwise().map(this::holds).orElse(isIf);
        }
        return providers.of(expression).length > 0;
    }
}
