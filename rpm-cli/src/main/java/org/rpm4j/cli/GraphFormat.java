package org.rpm4j.cli;

import java.io.IOException;
import java.util.List;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Option;

/** The choice of format for an answer that is a graph. */
final class GraphFormat {
    enum Format {
        TEXT,
        JSON
    }

    @Option(names = "--format", paramLabel = "FORMAT", description = "text or json.")
    Format format = Format.TEXT;

    /** Prints an answer; {@code text} prints it for the default format. Unless the format holds the problems, they go to standard error. */
    void print(Resolution answer, Terminal terminal, Runnable text) throws IOException {
        if (format == Format.JSON) {
            Json.line(AnswerJson.of(answer), terminal.out());
            return;
        }
        text.run();
        terminal.flush();
        answer.problems().forEach(problem -> terminal.warn(problem.message()));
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
