package org.rpm4j.graph.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Writes a graph as an indented tree. */
final class TreeWriter {
    /** Deeper lines state their depth in place of more indentation, which keeps the size linear. */
    private static final int MAX_INDENT = 24;

    private TreeWriter() {}

    private record Level<N>(N node, Iterator<N> children, String indent) {}

    static <N> void write(Scene<N> scene, Appendable out) throws IOException {
        Deque<Level<N>> path = new ArrayDeque<>();
        for (N root : scene.roots) {
            out.append(Escapes.oneLine(scene.name(root) + problems(scene, root)))
                    .append('\n');
            path.push(new Level<>(root, scene.outward.dependencies(root).iterator(), ""));
            while (!path.isEmpty()) {
                Level<N> level = path.element();
                if (!level.children().hasNext()) {
                    path.pop();
                    continue;
                }
                N child = level.children().next();
                boolean last = !level.children().hasNext();
                boolean opens =
                        !child.equals(level.node()) && scene.parent(child).equals(level.node());
                out.append(level.indent())
                        .append(last ? "└─ " : "├─ ")
                        .append(path.size() > MAX_INDENT ? "<depth " + path.size() + "> " : "");
                out.append(Escapes.oneLine(line(scene, level.node(), child, opens)))
                        .append('\n');
                if (opens)
                    path.push(new Level<>(
                            child,
                            scene.outward.dependencies(child).iterator(),
                            level.indent() + (path.size() >= MAX_INDENT ? "" : last ? "   " : "│  ")));
            }
        }
    }

    private static <N> String line(Scene<N> scene, N parent, N child, boolean opens) {
        String label = scene.view.edgeLabel.apply(
                (scene.view.reverse ? scene.graph.edge(child, parent) : scene.graph.edge(parent, child)).orElseThrow());
        String mark = opens ? problems(scene, child) : scene.inOneLoop(parent, child) ? " (loop)" : " (*)";
        return scene.name(child) + mark + (label.isEmpty() ? "" : "  [" + label + "]");
    }

    private static <N> String problems(Scene<N> scene, N node) {
        return scene.view.problems.apply(node).isEmpty() ? "" : " (problem)";
    }
}
