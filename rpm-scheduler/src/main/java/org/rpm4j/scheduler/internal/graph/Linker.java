package org.rpm4j.scheduler.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns entries into nodes and edges. */
final class Linker {
    private final Graph graph;
    private final Map<Capability, Node> matches = new HashMap<>();
    /** The list last linked from each node. The entries of one source repeat their build requirements. */
    private final Map<Node, List<Capability>> linked = new HashMap<>();

    Linker(Graph graph) {
        this.graph = graph;
    }

    void add(Collection<ProvideEntry> entries) {
        List<Runnable> linking = new ArrayList<>(entries.size());
        for (ProvideEntry entry : entries) {
            Node build = job(NodeKind.BUILD, graph.index.builds, entry.source());
            // The entries of one binary package come together, so the search is short from the end.
            if (build.rpms.lastIndexOf(entry.rpm()) < 0) build.rpms.add(entry.rpm());
            List<Capability> testRequires = entry.testRequires();
            Node test = testRequires == null ? null : job(NodeKind.TEST, graph.index.tests, entry.source());
            Node run = graph.index.last(
                                    entry.provides().name(),
                                    node -> node.type == NodeKind.RUN
                                            && entry.provides().equals(node.constraint))
                            != null
                    ? null
                    : graph.add(NodeKind.RUN, NodeStatus.META, entry.provides(), build.source, "");
            if (test != null) test.link(build);
            if (run != null) {
                run.setRpm(entry.rpm());
                run.link(build);
            }
            linking.add(() -> {
                link(build, entry.buildRequires());
                if (test != null && testRequires != null) link(test, testRequires);
                if (run != null) link(run, entry.requires());
            });
        }
        linking.forEach(Runnable::run);
    }

    private Node job(NodeKind type, Map<String, Node> known, SourcePackage source) {
        Node node = known.get(source.fileName());
        return node != null ? node : graph.add(type, NodeStatus.BUILD, null, source, "");
    }

    private void link(Node from, List<Capability> needs) {
        if (needs.isEmpty() || (from.isJob() && needs.equals(linked.put(from, needs)))) return;
        Map<Capability, List<Capability>> required = new HashMap<>(from.required);
        from.required = required;
        for (Capability need : needs) {
            for (Capability part : need.conjuncts(needs)) {
                Node to = matches.computeIfAbsent(part, this::match);
                if (from.type == NodeKind.RUN && from.rpms.equals(to.rpms)) continue;
                from.link(to);
                required.merge(
                        requireNonNull(to.constraint),
                        List.of(part),
                        (old, more) -> Stream.concat(old.stream(), more.stream())
                                .distinct()
                                .toList());
            }
        }
    }

    /** Only an identical remote node is shared: resolving a wider one could give a version that this does not allow. */
    private Node match(Capability need) {
        Node local = graph.index.bestLocal(need);
        return local != null ? local : graph.addRemote(need);
    }
}
