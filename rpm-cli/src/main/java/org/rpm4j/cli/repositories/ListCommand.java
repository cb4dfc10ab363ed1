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
        description = "List packages, by name. The formats tree, dot, make and html show the graph of"
                + " them and of all that they need.",
        footer = {"", "Example:", "  rpm4j list --repo baseos/ 'python3*'"})
public final class ListCommand extends RepositoryCommand {
    @Parameters(
            paramLabel = "PATTERN",
            description = "A name or NEVRA, which may have *, ? and []. The default is all.")
    List<String> patterns = new ArrayList<>();

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    /** Returns what a pattern matches; an unknown name is an error that suggests near ones. */
    static List<RpmPackage> find(Resolver resolver, String pattern) {
        List<RpmPackage> found = resolver.find(pattern);
        return found.isEmpty() ? List.of(resolver.binary(pattern)) : found;
    }

    static void print(List<RpmPackage> packages, boolean json, Terminal terminal) throws IOException {
        if (json) {
            Json.line(
                    Json.object("packages", Json.array(packages, member -> new Json.Raw(member.toJson()))),
                    terminal.out());
        } else {
            GraphFormatOptions.printPackages(packages, terminal);
        }
    }

    @Override
    int answer(Resolver resolver, Terminal terminal) throws IOException {
        Stream<RpmPackage> found = patterns.isEmpty()
                ? resolver.packages().stream()
                : patterns.stream()
                        .flatMap(pattern -> find(resolver, pattern).stream())
                        .distinct();
        List<RpmPackage> sorted =
                found.sorted(Comparator.comparing(RpmPackage::nevra)).toList();
        switch (format.format()) {
            case TEXT, JSON -> print(sorted, format.format() == OutputFormat.JSON, terminal);
            case NAMES -> sorted.forEach(member -> terminal.println(member.name()));
            case FILES ->
                sorted.forEach(member ->
                        terminal.println(member.location().orElse(member.nevra().fileName())));
            case LOCK -> terminal.print(Downloads.of(sorted).lockText());
            default -> format.print(resolver.dependencies(sorted), terminal, () -> {});
        }
        return YES;
    }
}
