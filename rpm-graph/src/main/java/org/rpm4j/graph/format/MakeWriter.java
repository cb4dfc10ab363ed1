package org.rpm4j.graph.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;

/** Writes a graph as rules for GNU Make. */
final class MakeWriter {
    private static final Set<String> RESERVED = Set.of(
            "all",
            "Makefile",
            "makefile",
            "GNUmakefile",
            "define",
            "endef",
            "undefine",
            "ifdef",
            "ifndef",
            "ifeq",
            "ifneq",
            "else",
            "endif",
            "include",
            "sinclude",
            "override",
            "export",
            "unexport",
            "private",
            "vpath",
            "load");

    private MakeWriter() {}

    static <N> void write(RenderModel<N> model, Appendable out) throws IOException {
        out.append("# Runs $(ACTION) NAME for each name, after all that it needs: make -j8 -f FILE ACTION=./script\n");
        out.append("ACTION = printf '%s\\n'\n.SUFFIXES:\n.PHONY: all\nall:\n");
        Set<N> placed = new HashSet<>();
        for (N node : model.graph.order().nodes()) {
            String target = target(model.name(node));
            out.append("\n.PHONY: ")
                    .append(target)
                    .append("\nall: ")
                    .append(target)
                    .append('\n')
                    .append(target)
                    .append(':');
            for (N needed : model.graph.dependencies(node)) {
                if (placed.contains(needed)) out.append(' ').append(target(model.name(needed)));
            }
            out.append("\n\t@$(ACTION) '")
                    .append(Escapes.oneLine(model.rendering.label.apply(node))
                            .replace("'", "'\\''")
                            .replace("$", "$$"))
                    .append("'\n");
            placed.add(node);
        }
    }

    /**
     * Converts a name to a Make target. Make cannot quote every name, so each byte that could be special to it becomes
     * {@code @} and two hexadecimal digits.
     */
    private static String target(String name) {
        StringBuilder target = new StringBuilder();
        for (byte b : name.getBytes(UTF_8)) {
            boolean word = b > 0 && (Character.isLetterOrDigit(b) || b == '_');
            boolean safe = target.isEmpty() ? word && !RESERVED.contains(name) : word || "+-.~^".indexOf(b) >= 0;
            target.append(safe ? String.valueOf((char) b) : "@" + HexFormat.of().toHexDigits(b));
        }
        return target.isEmpty() ? "@" : target.toString();
    }
}
