package org.rpm4j.cli.common;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Option;

/** The {@code --format} and {@code --json} options of commands whose result is a dependency graph. */
public final class GraphFormatOptions {

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "The output format: text (the default), tree, json, dot, make, html, names (package"
                    + " names only), files (package locations only) or lock (a lock file for 'download"
                    + " --lock').")
    private @Nullable OutputFormat given;

    @Option(names = "--json", description = "Print JSON. Short for --format json.")
    private boolean json;

    @Option(names = "--title", paramLabel = "TEXT", description = "The title of the page, with --format html.")
    private @Nullable String title;

    public OutputFormat format() {
        if (json && given != null && given != OutputFormat.JSON)
            throw new IllegalArgumentException("--json and --format " + Json.word(given) + " cannot be used together");
        if (title != null && given != OutputFormat.HTML)
            throw new IllegalArgumentException("--title needs --format html");
        return given != null ? given : json ? OutputFormat.JSON : OutputFormat.TEXT;
    }

    /**
     * Prints a result in the selected format, running {@code text} for the default format. Problems go to standard
     * error, except in JSON output, which includes them.
     */
    public void print(Resolution result, Terminal terminal, Runnable text) throws IOException {
        OutputFormat format = format();
        result.warnings().forEach(terminal::warn);
        if (format == OutputFormat.TEXT) {
            text.run();
        } else if (format == OutputFormat.JSON) {
            terminal.printJson(result.toJson());
        } else if (format == OutputFormat.LOCK) {
            if (result.isComplete()) printLock(Downloads.of(result), terminal);
        } else if (title != null) {
            result.rendering().title(title).writeHtml(terminal.out());
        } else {
            format.write(result, terminal.out());
        }
        terminal.flush();
        if (format != OutputFormat.JSON) result.problems().forEach(problem -> terminal.warn(problem.message()));
    }

    public static void printLock(Downloads downloads, Terminal terminal) throws IOException {
        terminal.print(downloads.lockText());
        downloads.warnings().forEach(terminal::warn);
    }

    /** Prints packages with their repositories in a second column. */
    public static void printPackages(List<RpmPackage> packages, Terminal terminal) {
        int width = Math.min(
                70,
                packages.stream().mapToInt(pkg -> pkg.toString().length()).max().orElse(0));
        for (RpmPackage pkg : packages)
            terminal.println(pkg
                    + pkg.repository()
                            .map(name -> " "
                                            .repeat(2
                                                    + Math.max(
                                                            0,
                                                            width
                                                                    - pkg.toString()
                                                                            .length()))
                                    + name)
                            .orElse(""));
    }
}
