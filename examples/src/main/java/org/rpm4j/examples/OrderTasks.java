package org.rpm4j.examples;

import org.rpm4j.graph.PkgGraph;

/**
 * Sorts arbitrary objects topologically, or reports a cycle. Arguments: pairs of a task and a task that it depends on.
 */
public final class OrderTasks {
    private OrderTasks() {}

    record Task(String name) {}

    public static void main(String[] args) {
        PkgGraph.Builder<Task> tasks = PkgGraph.builder();
        for (int i = 0; i + 1 < args.length; i += 2) {
            tasks.addEdge(new Task(args[i]), new Task(args[i + 1]));
        }
        PkgGraph<Task> graph = tasks.build();
        graph.findCycle()
                .ifPresentOrElse(
                        cycle -> System.out.println("cycle: " + cycle),
                        () -> System.out.println("order: " + graph.topologicalOrder()));
    }
}
