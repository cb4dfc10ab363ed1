package org.rpm4j.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/** Seeded graphs, and their copies in JGraphT, which judges the answers. */
final class RandomGraphs {
    private RandomGraphs() {}

    static Stream<PkgGraph<Integer>> any() {
        return IntStream.range(0, 400).mapToObj(seed -> of(seed, false));
    }

    static Stream<PkgGraph<Integer>> acyclic() {
        return IntStream.range(0, 200).mapToObj(seed -> of(seed, true));
    }

    private static PkgGraph<Integer> of(int seed, boolean acyclic) {
        Random random = new Random(seed * 7919L);
        int size = 1 + random.nextInt(25);
        List<Integer> nodes = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        Collections.shuffle(nodes, random);
        PkgGraph.Builder<Integer> builder = PkgGraph.builder();
        nodes.forEach(builder::addNode);
        for (int e = random.nextInt(3 * size); e > 0; e--) {
            int from = random.nextInt(size);
            int to = random.nextInt(size);
            if (!acyclic || from > to) builder.addEdge(from, to, Strength.of(random.nextInt(3)));
        }
        return builder.build();
    }

    static Graph<Integer, DefaultEdge> peer(PkgGraph<Integer> graph) {
        return peer(graph, edge -> true);
    }

    static Graph<Integer, DefaultEdge> peer(PkgGraph<Integer> graph, Predicate<Edge<Integer>> keep) {
        Graph<Integer, DefaultEdge> peer = new DefaultDirectedGraph<>(DefaultEdge.class);
        graph.nodes().forEach(peer::addVertex);
        graph.edges().stream().filter(keep).forEach(edge -> peer.addEdge(edge.from(), edge.to()));
        return peer;
    }
}
