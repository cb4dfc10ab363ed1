package org.rpm4j.cli;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Option;

/** The choice of format for an answer that is a graph. */
final class GraphFormat {
    enum Format {
        TEXT,
        TREE,
        JSON,
        DOT,
        MAKE,
        HTML,
        NAMES,
        FILES;

        /** Returns whether the format is there to be followed in order, and so must not have the loops that a plan has broken. */
        boolean isPlan() {
            return this == MAKE || this == NAMES || this == FILES;
        }

        void write(Resolution answer, Writer out) throws IOException {
            switch (this) {
                case JSON -> Json.line(AnswerJson.of(answer), out);
                case TREE -> answer.rendering().writeTree(out);
                case DOT -> answer.rendering().writeDot(out);
                case MAKE -> answer.rendering().writeMake(out);
                case HTML -> answer.rendering().writeHtml(out);
                case TEXT -> answer.rendering().writeSequence(out);
                case NAMES -> answer.rendering().label(RpmPackage::name).writeSequence(out);
                case FILES ->
                    answer.rendering()
                            .label(member ->
                                    member.location().orElse(member.nevra().fileName()))
                            .writeSequence(out);
            }
        }
    }

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text, tree, json, dot, make or html; or names or files, for the plain sequence.")
    Format format = Format.TEXT;

    /** Prints an answer; {@code text} prints it for the default format. Problems go to standard error, unless JSON holds them. */
    void print(Resolution answer, Terminal terminal, Runnable text) throws IOException {
        if (format == Format.TEXT) {
            text.run();
        } else {
            format.write(answer, terminal.out());
        }
        terminal.flush();
        if (format != Format.JSON) answer.problems().forEach(problem -> terminal.warn(problem.message()));
    }

    /** Prints packages with their repositories in a second column. */
    static void printPackages(List<RpmPackage> packages, Terminal terminal) {
        int width = Math.min(
                70,
                packages.stream()
                        .mapToInt(member -> member.toString().length())
                        .max()
                        .orElse(0));
        for (RpmPackage member : packages)
            terminal.println(member
                    + member.repository()
                            .map(name -> " "
                                            .repeat(2
                                                    + Math.max(
                                                            0,
                                                            width
                                                                    - member.toString()
                                                                            .length()))
                                    + name)
                            .orElse(""));
    }
}
