package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "List packages, sorted by name. The formats tree, dot, make and html show their" + " dependency graph.",
        footer = {"", "Example:", "  rpm4j list --repo baseos/ 'python3*'"})
public final class ListCommand extends RepositoryCommand {
    @Parameters(
            paramLabel = "PATTERN",
            description = "A package name or NEVRA, which may contain the wildcards *, ? and []. The default is"
                    + " all packages.")
    List<String> patterns = new ArrayList<>();

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    /** Returns the packages that match a pattern. If none does, the exception suggests similar names. */
    static List<RpmPackage> find(Resolver resolver, String pattern) {
        List<RpmPackage> found = resolver.find(pattern);
        return found.isEmpty() ? List.of(resolver.binary(pattern)) : found;
    }

    static void print(List<RpmPackage> packages, boolean json, Terminal terminal) throws IOException {
        if (json) {
            Json.line(Json.object("packages", Json.array(packages, pkg -> new Json.Raw(pkg.toJson()))), terminal.out());
        } else {
            GraphFormatOptions.printPackages(packages, terminal);
        }
    }

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        Stream<RpmPackage> found = patterns.isEmpty()
                ? resolver.packages().stream()
                : patterns.stream()
                        .flatMap(pattern -> find(resolver, pattern).stream())
                        .distinct();
        List<RpmPackage> sorted =
                found.sorted(Comparator.comparing(RpmPackage::nevra)).toList();
        switch (format.format()) {
            case TEXT, JSON -> print(sorted, format.format() == OutputFormat.JSON, terminal);
            case NAMES -> sorted.forEach(pkg -> terminal.println(pkg.name()));
            case FILES ->
                sorted.forEach(pkg ->
                        terminal.println(pkg.location().orElse(pkg.nevra().fileName())));
            case LOCK -> GraphFormatOptions.printLock(Downloads.of(sorted), terminal);
            default -> format.print(resolver.dependencies(sorted), terminal, () -> {});
        }
        return EXIT_OK;
    }
}
