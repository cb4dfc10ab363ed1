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

/** The answer to a dependency question: packages, the edges between them, and what could not be met. Immutable. */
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

    /** Returns whether there is no problem. If there is one, the packages are a partial answer. */
    public boolean isComplete() {
        return problems.isEmpty();
    }

    /** Returns the packages that the question named. */
    public List<RpmPackage> roots() {
        return roots;
    }

    /** Returns whether the answer holds what needs the roots, and not what they need. Edges read "needs" either way. */
    public boolean isReverse() {
        return reverse;
    }

    /** Returns all packages, dependencies first. The first call orders them. */
    public List<RpmPackage> packages() {
        return ordered.get();
    }

    /** Returns the graph of the packages. */
    public PkgGraph<RpmPackage> graph() {
        return graph.get();
    }

    /**
     * Returns the graph ready to be written as a tree, DOT, Make rules or a web page, with the packages' details, the
     * requirements and the problems.
     */
    public Rendering<RpmPackage> rendering() {
        return ResolutionLabels.of(this);
    }

    /** Returns the reasons for all edges. */
    public List<Link> links() {
        return links;
    }

    /** Returns the reasons for one edge; none if there is no such edge. The first call builds an index. */
    public List<Link> links(RpmPackage from, RpmPackage to) {
        return byEdge.get().getOrDefault(List.of(from, to), List.of());
    }

    /** Returns what could not be met. */
    public List<Problem> problems() {
        return problems;
    }

    /** Returns a line for each package that a group names and no repository has. As in dnf, that is no problem. */
    public List<String> warnings() {
        return warnings;
    }

    Resolution withWarnings(List<String> lines) {
        return lines.isEmpty() ? this : new Resolution(roots, members, links, problems, reverse, lines);
    }

    /** Returns how many packages come from each repository, by its name. */
    public Map<String, Long> countsByRepository() {
        return Collections.unmodifiableMap(members.stream()
                .flatMap(member -> member.repository().stream())
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting())));
    }

    /**
     * Returns a shortest chain of links from a root to a package: an empty chain for a root, and empty if the package
     * is not here.
     */
    public Optional<List<Link>> why(RpmPackage member) {
        return graph().contains(member)
                ? outward().shortestPathFromAny(roots, member).map(this::linksAlong)
                : Optional.empty();
    }

    /** Returns {@link #why(RpmPackage)} of the nearest package with this name or NEVRA. */
    public Optional<List<Link>> why(String name) {
        return members.stream()
                .filter(member -> Names.matches(name, member.data))
                .flatMap(member -> why(member).stream())
                .min(Comparator.comparingInt(List::size));
    }

    /**
     * Returns {@link #why(RpmPackage)} as an answer of its own, with only that chain.
     *
     * @throws IllegalArgumentException if the package is not here
     */
    public Resolution chainTo(RpmPackage member) {
        List<RpmPackage> path = outward()
                .shortestPathFromAny(roots, member)
                .orElseThrow(() -> new IllegalArgumentException("no root leads to " + member));
        return new Resolution(path.subList(0, 1), path, linksAlong(path), problems, reverse);
    }

    /**
     * Returns the part within a number of requirements of the roots, with all the problems. The step between a binary
     * package and its source is not counted.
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
                reverse);
    }

    /**
     * Returns only the loops: their members and the edges inside each. It has the first member of each loop as a root,
     * and no problems.
     */
    public Resolution onlyLoops() {
        Map<RpmPackage, RpmPackage> loopOf = new LinkedHashMap<>();
        for (Component<RpmPackage> component : graph().components()) {
            if (component.isLoop())
                component
                        .nodes()
                        .forEach(member -> loopOf.put(member, component.nodes().get(0)));
        }
        List<Link> inside = links.stream()
                .filter(link -> loopOf.containsKey(link.from())
                        && loopOf.get(link.from()).equals(loopOf.get(link.to())))
                .toList();
        return new Resolution(loopOf.values(), loopOf.keySet(), inside, List.of(), reverse);
    }

    /**
     * Returns the graph in the direction in which the answer grew. A source also leads to a binary that nothing else
     * led to.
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
        return Json.text(AnswerJson.of(this));
    }

    @Override
    public String toString() {
        return members.size() + " packages for " + roots + (problems.isEmpty() ? "" : ", with problems: " + problems);
    }
}
