package org.rpm4j.graph.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Writes a graph as an indented tree. */
final class TreeWriter {
    /** Lines deeper than this print their depth instead of further indentation, which keeps the output size linear. */
    private static final int MAX_INDENT = 24;

    private TreeWriter() {}

    private record Level<N>(N node, Iterator<N> children, String indent) {}

    static <N> void write(RenderModel<N> model, Appendable out) throws IOException {
        Deque<Level<N>> path = new ArrayDeque<>();
        for (N root : model.roots) {
            out.append(Escapes.oneLine(model.name(root) + problems(model, root)))
                    .append('\n');
            path.push(new Level<>(root, model.outward.dependencies(root).iterator(), ""));
            while (!path.isEmpty()) {
                Level<N> level = path.element();
                if (!level.children().hasNext()) {
                    path.pop();
                    continue;
                }
                N child = level.children().next();
                boolean last = !level.children().hasNext();
                boolean expanded =
                        !child.equals(level.node()) && model.parent(child).equals(level.node());
                out.append(level.indent())
                        .append(last ? "└─ " : "├─ ")
                        .append(path.size() > MAX_INDENT ? "<depth " + path.size() + "> " : "");
                out.append(Escapes.oneLine(line(model, level.node(), child, expanded)))
                        .append('\n');
                if (expanded)
                    path.push(new Level<>(
                            child,
                            model.outward.dependencies(child).iterator(),
                            level.indent() + (path.size() >= MAX_INDENT ? "" : last ? "   " : "│  ")));
            }
        }
    }

    private static <N> String line(RenderModel<N> model, N parent, N child, boolean expanded) {
        String label = model.rendering.edgeLabel.apply(
                (model.rendering.reverse ? model.graph.edge(child, parent) : model.graph.edge(parent, child))
                        .orElseThrow());
        String mark = expanded ? problems(model, child) : model.inOneLoop(parent, child) ? " (loop)" : " (*)";
        return model.name(child) + mark + (label.isEmpty() ? "" : "  [" + label + "]");
    }

    private static <N> String problems(RenderModel<N> model, N node) {
        return model.rendering.problems.apply(node).isEmpty() ? "" : " (problem)";
    }
}
