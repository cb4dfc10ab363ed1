package org.rpm4j.internal.frontend;

import java.io.IOException;
import java.io.Writer;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;

/** The output formats for a {@link Resolution}. */
public enum OutputFormat {
    TEXT,
    TREE,
    JSON,
    DOT,
    MAKE,
    HTML,
    NAMES,
    FILES,
    LOCK;

    /**
     * Returns whether the output is meant to be executed in order. Such a format must be given the acyclic plan of a
     * build order, not the graph with its cycles.
     */
    public boolean isPlan() {
        return this == MAKE || this == NAMES || this == FILES;
    }

    public void write(Resolution result, Writer out) throws IOException {
        switch (this) {
            case JSON -> out.write(result.toJson() + "\n");
            case LOCK -> {
                // An incomplete set must not be mistaken for a valid lock file.
                if (result.isComplete()) out.write(Downloads.of(result).lockText());
            }
            case TREE -> result.rendering().writeTree(out);
            case DOT -> result.rendering().writeDot(out);
            case MAKE -> result.rendering().writeMake(out);
            case HTML -> result.rendering().writeHtml(out);
            case TEXT -> result.rendering().writeSequence(out);
            case NAMES -> result.rendering().label(RpmPackage::name).writeSequence(out);
            case FILES ->
                result.rendering()
                        .label(pkg -> pkg.location().orElse(pkg.nevra().fileName()))
                        .writeSequence(out);
        }
    }
}
