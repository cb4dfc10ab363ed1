package org.rpm4j.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.GabowStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.graph.PkgGraph;

/** Algorithms on a seeded graph of 100,000 nodes and 1,000,000 edges. */
@State(Scope.Benchmark)
public class GraphBench {
    private static final int NODES = 100_000;
    private static final int EDGES = 1_000_000;

    /** How many edges in a thousand point backwards, and so make loops. */
    @Param("0")
    public int backwards;

    private PkgGraph<String> graph = PkgGraph.<String>builder().build();
    private final Graph<String, DefaultEdge> peer = new DefaultDirectedGraph<>(DefaultEdge.class);

    static void report(Inputs inputs, Table table) throws Exception {
        Jmh acyclic = new Jmh(GraphBench.class, Map.of("backwards", 0));
        table.faster("Topological order", acyclic.nanos("order"), "JGraphT", acyclic.nanos("peerOrder"), 10);
        Jmh looped = new Jmh(GraphBench.class, Map.of("backwards", 1));
        table.faster("Components", looped.nanos("components"), "JGraphT (Gabow)", looped.nanos("peerComponents"), 5);
    }

    @Setup
    public void generate() {
        Random random = new Random(1);
        List<String> names =
                IntStream.range(0, NODES).mapToObj(i -> "package-" + i).toList();
        List<String> shuffled = new ArrayList<>(names);
        Collections.shuffle(shuffled, random);
        PkgGraph.Builder<String> builder = PkgGraph.builder();
        shuffled.forEach(builder::addNode);
        shuffled.forEach(peer::addVertex);
        while (peer.edgeSet().size() < EDGES) {
            int high = 1 + random.nextInt(NODES - 1);
            int low = random.nextInt(high);
            boolean back = random.nextInt(1000) < backwards;
            builder.addEdge(names.get(back ? low : high), names.get(back ? high : low));
            peer.addEdge(names.get(back ? low : high), names.get(back ? high : low));
        }
        graph = builder.build();
    }

    @Benchmark
    public Object order() {
        return graph.topologicalOrder();
    }

    @Benchmark
    public Object peerOrder() {
        List<String> order = new ArrayList<>(NODES);
        new TopologicalOrderIterator<>(peer).forEachRemaining(order::add);
        return order;
    }

    @Benchmark
    public Object components() {
        return graph.components();
    }

    @Benchmark
    public Object peerComponents() {
        return new GabowStrongConnectivityInspector<>(peer).stronglyConnectedSets();
    }
}
