package org.rpm4j.cli;

import java.io.IOException;
import java.util.List;
import org.rpm4j.internal.frontend.AnswerFormat;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Option;

/** The choice of format for an answer that is a graph. */
final class GraphFormat {

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text, tree, json, dot, make or html; names or files, for the plain sequence; or lock.")
    AnswerFormat format = AnswerFormat.TEXT;

    /**
     * Prints an answer; {@code text} prints it for the default format. Problems go to standard error, unless JSON holds
     * them.
     */
    void print(Resolution answer, Terminal terminal, Runnable text) throws IOException {
        answer.warnings().forEach(terminal::warn);
        if (format == AnswerFormat.TEXT) {
            text.run();
        } else {
            format.write(answer, terminal.out());
        }
        terminal.flush();
        if (format != AnswerFormat.JSON) answer.problems().forEach(problem -> terminal.warn(problem.message()));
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
