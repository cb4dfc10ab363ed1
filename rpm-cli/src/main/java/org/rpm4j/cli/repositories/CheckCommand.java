package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rpm4j.cli.common.RemedyRewriter;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Find each binary package that cannot be installed and each source that cannot be"
                + " built, grouped by root cause.",
        footer = {"", "Example:", "  rpm4j check --repo baseos/ --repo appstream/"})
public final class CheckCommand extends RepositoryCommand {
    @Mixin
    TextOrJsonOptions format = new TextOrJsonOptions();

    static void printGrouped(List<Problem> problems, Terminal terminal) {
        Map<String, List<Problem>> byCause =
                problems.stream().collect(Collectors.groupingBy(Problem::reason, TreeMap::new, Collectors.toList()));
        byCause.values().stream()
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .forEach(group -> {
                    terminal.println(RemedyRewriter.asFlags(group.get(0).reason()) + " (" + group.size() + ")");
                    group.stream()
                            .map(problem -> "  " + problem.requested().orElseThrow()
                                    + problem.chain().stream()
                                            .map(link -> " -> " + link.to().name())
                                            .collect(Collectors.joining()))
                            .sorted()
                            .forEach(terminal::println);
                });
    }

    /** Prints the JSON of a result that has problems and no packages. */
    static void printOnlyProblems(List<Object> problems, Terminal terminal) {
        terminal.printJson(Json.text(Json.object(
                "roots",
                List.of(),
                "packages",
                List.of(),
                "edges",
                List.of(),
                "cycles",
                List.of(),
                "problems",
                problems)));
    }

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        List<Problem> problems = resolver.check();
        if (format.isJson()) {
            printOnlyProblems(Json.array(problems, problem -> new Json.Raw(problem.toJson())), terminal);
        } else {
            printGrouped(problems, terminal);
            terminal.println("Broken on " + resolver.arch() + ": " + problems.size() + " of "
                    + resolver.packages().size() + " packages");
        }
        return problems.isEmpty() ? EXIT_OK : EXIT_FAILED;
    }
}
