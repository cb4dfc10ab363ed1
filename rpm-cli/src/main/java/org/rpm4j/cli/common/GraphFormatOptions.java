package org.rpm4j.cli.common;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Option;

/** The choice of format for an answer that is a graph. */
public final class GraphFormatOptions {

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text, tree, json, dot, make or html; names or files, for the plain sequence; or lock.")
    private @Nullable OutputFormat given;

    @Option(names = "--json", description = "Print JSON. Short for --format json.")
    private boolean json;

    public OutputFormat format() {
        if (json && given != null && given != OutputFormat.JSON)
            throw new IllegalArgumentException("--json and --format " + Json.word(given) + " cannot be used together");
        return given != null ? given : json ? OutputFormat.JSON : OutputFormat.TEXT;
    }

    /**
     * Prints an answer; {@code text} prints it for the default format. Problems go to standard error, unless JSON holds
     * them.
     */
    public void print(Resolution answer, Terminal terminal, Runnable text) throws IOException {
        OutputFormat format = format();
        answer.warnings().forEach(terminal::warn);
        if (format == OutputFormat.TEXT) {
            text.run();
        } else if (format == OutputFormat.JSON) {
            terminal.printJson(answer.toJson());
        } else {
            format.write(answer, terminal.out());
        }
        terminal.flush();
        if (format != OutputFormat.JSON) answer.problems().forEach(problem -> terminal.warn(problem.message()));
    }

    /** Prints packages with their repositories in a second column. */
    public static void printPackages(List<RpmPackage> packages, Terminal terminal) {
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
