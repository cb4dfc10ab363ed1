package org.rpm4j.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.EdgeReversedGraph;
import org.jgrapht.traverse.TopologicalOrderIterator;
import org.junit.jupiter.api.Test;

class OrderTest {
    @Test
    void componentsEqualJGraphTs() {
        RandomGraphs.any()
                .forEach(graph -> assertThat(graph.components().stream()
                                .map(component -> Set.copyOf(component.nodes()))
                                .toList())
                        .containsExactlyInAnyOrderElementsOf(
                                new KosarajuStrongConnectivityInspector<>(RandomGraphs.peer(graph))
                                        .stronglyConnectedSets()));
    }

    @Test
    void topologicalOrderEqualsJGraphTsUnderTheSameTieBreak() {
        RandomGraphs.acyclic().forEach(graph -> {
            for (Comparator<Integer> tieBreak : List.<Comparator<Integer>>of(
                    Comparator.reverseOrder(), Comparator.comparing(graph.nodes()::indexOf))) {
                List<Integer> expected = new ArrayList<>();
                new TopologicalOrderIterator<>(new EdgeReversedGraph<>(RandomGraphs.peer(graph)), tieBreak)
                        .forEachRemaining(expected::add);
                assertThat(graph.topologicalOrder(tieBreak))
                        .isEqualTo(expected)
                        .isEqualTo(graph.order(tieBreak).nodes());
            }
            assertThat(graph.topologicalOrder())
                    .isEqualTo(graph.topologicalOrder(Comparator.comparing(graph.nodes()::indexOf)));
        });
    }

    @Test
    void eachLoopGetsAShortestCycle() {
        RandomGraphs.any().forEach(graph -> {
            List<Component<Integer>> loops =
                    graph.components().stream().filter(Component::isLoop).toList();
            List<Cycle<Integer>> cycles = graph.cycles();
            assertThat(cycles).hasSameSizeAs(loops);
            for (int i = 0; i < loops.size(); i++) {
                List<Integer> members = loops.get(i).nodes();
                int shortest = graph.edges().stream()
                        .filter(edge -> members.contains(edge.from()) && members.contains(edge.to()))
                        .mapToInt(edge -> 1
                                + BFSShortestPath.findPathBetween(RandomGraphs.peer(graph), edge.to(), edge.from())
                                        .getLength())
                        .min()
                        .orElseThrow();
                List<Integer> cycle = cycles.get(i).nodes();
                assertThat(cycle).hasSize(shortest).isSubsetOf(members);
                for (int k = 0; k < shortest; k++)
                    assertThat(graph.edge(cycle.get(k), cycle.get((k + 1) % shortest)))
                            .isPresent();
            }
        });
    }

    @Test
    void anEdgeIsBrokenOnlyIfItMustBeAndIsTheWeakestOfACycle() {
        RandomGraphs.any().forEach(graph -> {
            Ordering<Integer> order = graph.order();
            List<Edge<Integer>> broken = order.brokenEdges();
            assertThat(order.nodes()).containsExactlyInAnyOrderElementsOf(graph.nodes());
            for (Edge<Integer> edge : graph.edges())
                assertThat(order.nodes().indexOf(edge.to()) >= order.nodes().indexOf(edge.from()))
                        .isEqualTo(broken.contains(edge));
            for (Edge<Integer> edge : broken) {
                GraphPath<Integer, ?> asStrong = BFSShortestPath.findPathBetween(
                        RandomGraphs.peer(graph, other -> other.strength().compareTo(edge.strength()) >= 0),
                        edge.to(),
                        edge.from());
                assertThat(asStrong).isNotNull();
                assertThat(BFSShortestPath.findPathBetween(
                                RandomGraphs.peer(graph, other -> !broken.contains(other)), edge.to(), edge.from()))
                        .isNotNull();
            }
        });
    }

    @Test
    void wavesHoldWhatCanRunTogether() {
        PkgGraph<String> graph = PkgGraph.<String>builder()
                .addNode("doc")
                .addEdge("app", "lib")
                .addEdge("tool", "libc")
                .addEdge("lib", "libc")
                .build();
        assertThat(graph.waves()).containsExactly(List.of("doc", "libc"), List.of("lib", "tool"), List.of("app"));
    }

    @Test
    void repeatedEdgeKeepsTheStrongerAndACycleIsNamed() {
        PkgGraph<String> graph = PkgGraph.<String>builder()
                .addEdge("a", "b", Strength.PREREQUISITE)
                .addEdge("a", "b", Strength.WEAK)
                .addEdge("b", "a")
                .build();
        assertThat(graph.edges())
                .containsExactly(new Edge<>("a", "b", Strength.PREREQUISITE), new Edge<>("b", "a", Strength.NORMAL));
        assertThat(graph.order().nodes()).containsExactly("b", "a");
        assertThatThrownBy(graph::topologicalOrder)
                .isInstanceOf(CycleException.class)
                .hasMessageContaining("a -> b -> a");
    }

    @Test
    void millionNodeChainAndRingNeedNoStack() {
        int size = 1_000_000;
        PkgGraph.Builder<Integer> builder = PkgGraph.builder();
        for (int i = 1; i < size; i++) builder.addEdge(i - 1, i);
        assertThat(builder.build().topologicalOrder().get(0)).isEqualTo(size - 1);
        PkgGraph<Integer> ring = builder.addEdge(size - 1, 0, Strength.WEAK).build();
        assertThat(ring.findCycle().orElseThrow().nodes().size()).isEqualTo(size);
        assertThat(ring.order().brokenEdges()).containsExactly(new Edge<>(size - 1, 0, Strength.WEAK));
    }

    @Test
    void namesWithOneHashCodeAreAllFound() {
        List<String> names = IntStream.range(1 << 14, 1 << 15)
                .mapToObj(i -> Integer.toBinaryString(i).replace("0", "Aa").replace("1", "BB"))
                .toList();
        PkgGraph<String> graph = PkgGraph.of(names, name -> List.of(names.get(0)));
        assertThat(graph.nodes()).isEqualTo(names);
        assertThat(names).allMatch(graph::contains);
    }
}
