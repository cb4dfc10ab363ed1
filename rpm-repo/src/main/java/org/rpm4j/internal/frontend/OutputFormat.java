package org.rpm4j.internal.frontend;

import java.io.IOException;
import java.io.Writer;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;

/** The forms in which an answer that is a graph can be written. */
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
     * Returns whether the format is there to be followed in order, and so must not have the loops that a plan has
     * broken.
     */
    public boolean isPlan() {
        return this == MAKE || this == NAMES || this == FILES;
    }

    public void write(Resolution answer, Writer out) throws IOException {
        switch (this) {
            case JSON -> out.write(answer.toJson() + "\n");
            case LOCK -> {
                // Half a set must not look like a lock file.
                if (answer.isComplete()) out.write(Downloads.of(answer).lockText());
            }
            case TREE -> answer.rendering().writeTree(out);
            case DOT -> answer.rendering().writeDot(out);
            case MAKE -> answer.rendering().writeMake(out);
            case HTML -> answer.rendering().writeHtml(out);
            case TEXT -> answer.rendering().writeSequence(out);
            case NAMES -> answer.rendering().label(RpmPackage::name).writeSequence(out);
            case FILES ->
                answer.rendering()
                        .label(member -> member.location().orElse(member.nevra().fileName()))
                        .writeSequence(out);
        }
    }
}
