package org.rpm4j.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.TransitiveReduction;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.shortestpath.AllDirectedPaths;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DefaultEdge;
import org.junit.jupiter.api.Test;

class ToolkitTest {
    @Test
    void closuresAndPathsEqualJGraphTs() {
        RandomGraphs.any().forEach(graph -> {
            Integer start = graph.nodes().get(0);
            var paths = new BFSShortestPath<>(RandomGraphs.peer(graph)).getPaths(start);
            for (int depth : List.of(0, 1, 2, 99)) {
                List<Integer> expected = graph.nodes().stream()
                        .filter(node -> paths.getWeight(node) <= depth)
                        .toList();
                assertThat(graph.reachableFrom(List.of(start), depth)
                                .difference(graph.subgraph(expected::contains))
                                .isEmpty())
                        .isTrue();
                assertThat(graph.transitiveDependencies(start, depth))
                        .containsExactlyInAnyOrderElementsOf(expected.subList(1, expected.size()))
                        .isSortedAccordingTo(Comparator.comparing(paths::getWeight))
                        .isEqualTo(graph.reversed().transitiveDependents(start, depth));
            }
            for (Integer goal : graph.nodes()) {
                Optional<List<Integer>> path = graph.shortestPath(start, goal);
                assertThat(path.map(nodes -> nodes.size() - 1.0).orElse(Double.POSITIVE_INFINITY))
                        .isEqualTo(paths.getWeight(goal));
                path.ifPresent(nodes -> assertThat(IntStream.range(1, nodes.size()))
                        .allMatch(
                                i -> graph.edge(nodes.get(i - 1), nodes.get(i)).isPresent()));
            }
        });
    }

    @Test
    void depthFirstOrdersEqualThoseOfRecursion() {
        RandomGraphs.any().forEach(graph -> {
            List<Visit<Integer>> before = new ArrayList<>();
            List<Visit<Integer>> after = new ArrayList<>();
            graph.nodes().forEach(root -> recurse(graph, new Visit<>(root, 0), before, after));
            assertThat(graph.preorder(graph.nodes())).isEqualTo(before);
            assertThat(graph.postorder(graph.nodes())).isEqualTo(after);
        });
    }

    private static void recurse(
            PkgGraph<Integer> graph, Visit<Integer> visit, List<Visit<Integer>> before, List<Visit<Integer>> after) {
        if (before.stream().anyMatch(earlier -> earlier.node().equals(visit.node()))) return;
        before.add(visit);
        graph.dependencies(visit.node())
                .forEach(next -> recurse(graph, new Visit<>(next, visit.depth() + 1), before, after));
        after.add(visit);
    }

    @Test
    void partsCondensationRootsAndLeavesEqualJGraphTs() {
        RandomGraphs.any().forEach(graph -> {
            Graph<Integer, DefaultEdge> peer = RandomGraphs.peer(graph);
            assertThat(graph.split().stream()
                            .map(part -> Set.copyOf(part.nodes()))
                            .toList())
                    .isEqualTo(new ConnectivityInspector<>(peer).connectedSets());
            assertThat(graph.split().stream()
                            .reduce(PkgGraph::merge)
                            .orElseThrow()
                            .difference(graph)
                            .isEmpty())
                    .isTrue();
            assertThat(graph.condensation().edgeCount())
                    .isEqualTo(new KosarajuStrongConnectivityInspector<>(peer)
                            .getCondensation()
                            .edgeSet()
                            .size());
            assertThat(graph.condensation().topologicalOrder()).isEqualTo(graph.components());
            assertThat(graph.roots())
                    .isEqualTo(graph.nodes().stream()
                            .filter(node -> peer.inDegreeOf(node) == 0)
                            .toList());
            assertThat(graph.leaves())
                    .isEqualTo(graph.nodes().stream()
                            .filter(node -> peer.outDegreeOf(node) == 0)
                            .toList());
        });
    }

    @Test
    void reductionAndCriticalPathEqualJGraphTs() {
        RandomGraphs.acyclic().forEach(graph -> {
            Graph<Integer, DefaultEdge> peer = RandomGraphs.peer(graph);
            long heaviest = new AllDirectedPaths<>(peer)
                    .getAllPaths(peer.vertexSet(), peer.vertexSet(), true, null).stream()
                            .mapToLong(path -> path.getVertexList().stream()
                                    .mapToLong(node -> node % 7)
                                    .sum())
                            .max()
                            .orElseThrow();
            CriticalPath<Integer> critical = graph.criticalPath(node -> node % 7);
            assertThat(critical.weight())
                    .isEqualTo(heaviest)
                    .isEqualTo(critical.nodes().stream()
                            .mapToLong(node -> node % 7)
                            .sum());
            TransitiveReduction.INSTANCE.reduce(peer);
            assertThat(graph.transitiveReduction().edges())
                    .hasSameSizeAs(peer.edgeSet())
                    .allMatch(edge -> peer.containsEdge(edge.from(), edge.to()));
        });
    }

    @Test
    void reductionWorksAcrossItsSlices() {
        PkgGraph<Integer> graph =
                PkgGraph.of(IntStream.range(1, 3000).boxed().toList(), node -> List.of(node - 1, node / 2, 0));
        assertThat(graph.transitiveReduction().edges()).hasSize(2999).allMatch(edge -> edge.from() == edge.to() + 1);
    }

    @Test
    void cutsBreakEveryLoopAndEachIsNeeded() {
        RandomGraphs.any().forEach(graph -> {
            Set<Integer> cut = graph.cuts().stream().map(Cut::node).collect(Collectors.toSet());
            assertThat(graph.subgraph(node -> !cut.contains(node)).findCycle()).isEmpty();
            for (Cut<Integer> one : graph.cuts()) {
                List<Integer> cycle = one.cycle().nodes();
                assertThat(cycle)
                        .startsWith(one.node())
                        .filteredOn(cut::contains)
                        .hasSize(1);
                assertThat(IntStream.range(0, cycle.size()))
                        .allMatch(i -> graph.edge(cycle.get(i), cycle.get((i + 1) % cycle.size()))
                                .isPresent());
            }
        });
    }

    @Test
    void mappingMergesNodesAndDifferenceNamesChanges() {
        PkgGraph<String> binaries = PkgGraph.<String>builder()
                .addEdge("a-devel", "a")
                .addEdge("a", "b", Strength.WEAK)
                .addEdge("a-devel", "b-devel")
                .build();
        PkgGraph<String> sources = binaries.map(name -> name.substring(0, 1));
        assertThat(sources.edges()).containsExactly(new Edge<>("a", "b", Strength.NORMAL));
        assertThat(binaries.difference(sources))
                .isEqualTo(
                        new Difference<>(List.of(), List.of("a-devel", "b-devel"), sources.edges(), binaries.edges()));
    }

    @Test
    void longChainNeedsNoStack() {
        PkgGraph<Integer> ring =
                PkgGraph.of(IntStream.range(0, 200_000).boxed().toList(), node -> List.of((node + 1) % 200_000));
        assertThat(ring.postorder(List.of(0)).get(0)).isEqualTo(new Visit<>(199_999, 199_999));
        assertThat(ring.cuts()).hasSize(1);
        assertThat(ring.split()).hasSize(1);
    }

    @Test
    void closureFollowsDependenciesToTheEndAndAsksOnceForEachNode() {
        Map<String, List<String>> requires = new HashMap<>(Map.of(
                "app", List.of("shell"), "shell", List.of("libc"), "libc", List.of("shell"), "other", List.of("app")));
        PkgGraph<String> graph = PkgGraph.closureOf(List.of("app"), requires::remove);
        assertThat(graph.nodes()).containsExactly("app", "shell", "libc");
        assertThat(graph.edgeCount()).isEqualTo(3);
    }
}
