package org.rpm4j.repo;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.graph.format.Rendering;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.repo.internal.model.Names;

/**
 * The result of a dependency query: the packages, the edges between them, and any unsatisfied requirements. Check
 * {@link #isComplete()} before using the packages. Immutable.
 */
public final class Resolution {
    private final List<RpmPackage> roots;
    private final List<Link> links;
    private final List<Problem> problems;
    private final List<String> warnings;
    private final boolean reverse;
    private final List<RpmPackage> members;
    private final Lazy<PkgGraph<RpmPackage>> graph = new Lazy<>(this::buildGraph);
    private final Lazy<List<RpmPackage>> ordered =
            new Lazy<>(() -> graph().order().nodes());
    private final Lazy<Map<List<RpmPackage>, List<Link>>> byEdge = new Lazy<>(() -> links().stream()
            .collect(Collectors.groupingBy(link -> List.of(link.from(), link.to()), Collectors.toUnmodifiableList())));

    Resolution(
            Collection<RpmPackage> roots,
            Collection<RpmPackage> members,
            Collection<Link> links,
            Collection<Problem> problems,
            boolean reverse) {
        this(roots, members, links, problems, reverse, List.of());
    }

    private Resolution(
            Collection<RpmPackage> roots,
            Collection<RpmPackage> members,
            Collection<Link> links,
            Collection<Problem> problems,
            boolean reverse,
            List<String> warnings) {
        this.warnings = List.copyOf(warnings);
        this.roots = List.copyOf(new LinkedHashSet<>(roots));
        this.links = List.copyOf(links);
        this.problems = List.copyOf(problems);
        this.reverse = reverse;
        this.members = List.copyOf(members);
    }

    private PkgGraph<RpmPackage> buildGraph() {
        PkgGraph.Builder<RpmPackage> builder = PkgGraph.builder();
        members.forEach(builder::addNode);
        for (Link link : links) builder.addEdge(link.from(), link.to(), link.strength());
        return builder.build();
    }

    /**
     * Returns whether there are no {@linkplain #problems() problems}. If there are any, the packages are only a partial
     * result.
     */
    public boolean isComplete() {
        return problems.isEmpty();
    }

    /** Returns the packages that the query requested. */
    public List<RpmPackage> roots() {
        return roots;
    }

    /**
     * Returns whether this result holds the dependents of the roots rather than their dependencies. In both cases, an
     * edge points from a package to the package that it needs.
     */
    public boolean isReverse() {
        return reverse;
    }

    /** Returns all packages, dependencies first. The order is computed on the first call. */
    public List<RpmPackage> packages() {
        return ordered.get();
    }

    /** Returns the graph of the packages. */
    public PkgGraph<RpmPackage> graph() {
        return graph.get();
    }

    /**
     * Returns a rendering that writes the graph as a text tree, DOT, Make rules or HTML, labelled with package details,
     * requirements and problems.
     */
    public Rendering<RpmPackage> rendering() {
        return ResolutionLabels.of(this);
    }

    /** Returns the dependencies that cause the edges of the graph. */
    public List<Link> links() {
        return links;
    }

    /**
     * Returns the dependencies that cause one edge, or an empty list if there is no such edge. The first call builds an
     * index.
     */
    public List<Link> links(RpmPackage from, RpmPackage to) {
        return byEdge.get().getOrDefault(List.of(from, to), List.of());
    }

    /** Returns the requests and requirements that could not be satisfied. */
    public List<Problem> problems() {
        return problems;
    }

    /**
     * Returns warnings that do not make the result incomplete: a package that a requested group lists but no repository
     * has, or source packages whose dependencies are uncertain because they have not been built.
     *
     * @since 1.1
     */
    public List<String> warnings() {
        return warnings;
    }

    Resolution withWarnings(List<String> lines) {
        return lines.isEmpty() ? this : new Resolution(roots, members, links, problems, reverse, lines);
    }

    /** Returns the number of packages from each repository, keyed by repository name. */
    public Map<String, Long> countsByRepository() {
        return Collections.unmodifiableMap(members.stream()
                .flatMap(pkg -> pkg.repository().stream())
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting())));
    }

    /**
     * Returns a shortest chain of links from a root to a package.
     *
     * @return an empty list for a root, or an empty optional if the package is not in this result
     */
    public Optional<List<Link>> why(RpmPackage pkg) {
        return graph().contains(pkg)
                ? outward().shortestPathFromAny(roots, pkg).map(this::linksAlong)
                : Optional.empty();
    }

    /**
     * Returns a shortest chain of links from a root to the nearest package with the given name or NEVRA.
     *
     * @return an empty list for a root, or an empty optional if no package in this result matches
     */
    public Optional<List<Link>> why(String name) {
        return members.stream()
                .filter(pkg -> Names.matches(name, pkg.data))
                .flatMap(pkg -> why(pkg).stream())
                .min(Comparator.comparingInt(List::size));
    }

    /**
     * Returns a resolution that contains only a shortest chain from a root to the given package, with all the problems
     * of this one.
     *
     * @throws IllegalArgumentException if the package is not in this result
     */
    public Resolution chainTo(RpmPackage pkg) {
        List<RpmPackage> path = outward()
                .shortestPathFromAny(roots, pkg)
                .orElseThrow(() -> new IllegalArgumentException("no root leads to " + pkg));
        return new Resolution(path.subList(0, 1), path, linksAlong(path), problems, reverse, warnings);
    }

    /**
     * Returns the packages at most {@code depth} requirements away from the roots, with all the problems of this
     * result. An edge between a binary package and its source does not count towards the depth.
     *
     * @throws IllegalArgumentException if the depth is negative
     */
    public Resolution withinDepth(int depth) {
        if (depth < 0) throw new IllegalArgumentException("a depth cannot be negative: " + depth);
        PkgGraph<RpmPackage> outward = outward();
        PkgGraph<RpmPackage> free =
                outward.filterEdges(edge -> between(edge.from(), edge.to()).kind() == Link.Kind.SOURCE);
        List<RpmPackage> near = free.reachableFrom(roots).nodes();
        for (int level = 0, before = -1; level < depth && near.size() > before; level++) {
            before = near.size();
            near = free.reachableFrom(outward.reachableFrom(near, 1).nodes()).nodes();
        }
        Set<RpmPackage> kept = new HashSet<>(near);
        return new Resolution(
                roots,
                near,
                links.stream()
                        .filter(link -> kept.contains(link.from()) && kept.contains(link.to()))
                        .toList(),
                problems,
                reverse,
                warnings);
    }

    /**
     * Returns only the dependency cycles: the packages of each strongly connected component that has a cycle, and the
     * edges inside it. The first package of each component is a root, and the result has no problems.
     */
    public Resolution onlyLoops() {
        Map<RpmPackage, RpmPackage> loopOf = new LinkedHashMap<>();
        for (Component<RpmPackage> component : graph().components()) {
            if (component.isLoop())
                component
                        .nodes()
                        .forEach(pkg -> loopOf.put(pkg, component.nodes().get(0)));
        }
        List<Link> inside = links.stream()
                .filter(link -> loopOf.containsKey(link.from())
                        && loopOf.get(link.from()).equals(loopOf.get(link.to())))
                .toList();
        return new Resolution(loopOf.values(), loopOf.keySet(), inside, List.of(), reverse, warnings);
    }

    /**
     * Returns the graph with its edges directed away from the roots. A source package also gets an edge to each of its
     * binaries that is otherwise unreachable.
     */
    private PkgGraph<RpmPackage> outward() {
        PkgGraph<RpmPackage> directed = reverse ? graph().reversed() : graph();
        PkgGraph<RpmPackage> reached = directed.reachableFrom(roots);
        if (reached.nodes().size() == members.size()) return directed;
        PkgGraph.Builder<RpmPackage> builder = PkgGraph.<RpmPackage>builder().addAll(directed);
        for (Link link : links) {
            RpmPackage far = reverse ? link.to() : link.from();
            if (link.kind() == Link.Kind.SOURCE && !reached.contains(far))
                builder.addEdge(reverse ? link.from() : link.to(), far);
        }
        return builder.build();
    }

    private List<Link> linksAlong(List<RpmPackage> path) {
        return IntStream.range(1, path.size())
                .mapToObj(i -> between(path.get(i - 1), path.get(i)))
                .toList();
    }

    private Link between(RpmPackage near, RpmPackage far) {
        List<Link> along = reverse ? links(far, near) : links(near, far);
        return (!along.isEmpty() ? along : reverse ? links(near, far) : links(far, near)).get(0);
    }

    /**
     * Returns this result as one line of JSON, as {@code rpm4j installdep --json} prints it: an object with
     * {@code roots}, {@code packages}, {@code edges}, {@code cycles}, {@code problems} and {@code counts}. Later
     * releases may add fields.
     *
     * @since 1.2
     */
    public String toJson() {
        return Json.text(ResultJson.of(this));
    }

    @Override
    public String toString() {
        return members.size() + " packages for " + roots + (problems.isEmpty() ? "" : ", with problems: " + problems);
    }
}
