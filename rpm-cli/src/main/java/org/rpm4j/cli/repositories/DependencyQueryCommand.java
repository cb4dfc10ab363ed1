package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.UnknownPackageException;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One of the four dependency questions. */
abstract class DependencyQueryCommand extends RepositoryCommand {
    @Mixin
    NameArguments names = new NameArguments();

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Option(names = "--depth", paramLabel = "N", description = "Stop this many requirements away from the names.")
    @Nullable
    Integer depth;

    @Option(names = "--each", description = "Answer for each name by itself, with one line of JSON each.")
    boolean each;

    abstract Resolution ask(Resolver resolver, List<String> asked);

    @Override
    final int answer(Resolver resolver, Terminal terminal) throws IOException {
        List<String> all = names.all();
        if (all.isEmpty()) throw new IllegalArgumentException("name at least one package");
        if (each) return answerEach(resolver, all, terminal);
        Resolution answer = limited(ask(resolver, all));
        format.print(answer, terminal, () -> {
            GraphFormatOptions.printPackages(answer.packages(), terminal);
            if (!answer.packages().isEmpty()) terminal.println(counts(answer));
        });
        return answer.isComplete() ? YES : NO;
    }

    private int answerEach(Resolver resolver, List<String> all, Terminal terminal) throws IOException {
        int status = YES;
        for (String name : all) {
            try {
                Resolution answer = limited(ask(resolver, List.of(name)));
                terminal.printJson(answer.toJson());
                if (!answer.isComplete()) status = NO;
            } catch (UnknownPackageException e) {
                CheckCommand.printOnlyProblems(
                        List.of(Json.object(
                                "package",
                                Optional.empty(),
                                "requirement",
                                name,
                                "message",
                                String.valueOf(e.getMessage()))),
                        terminal);
                status = NO;
            }
        }
        return status;
    }

    private Resolution limited(Resolution answer) {
        return depth == null ? answer : answer.withinDepth(depth);
    }

    private static String counts(Resolution answer) {
        long sources = answer.packages().stream().filter(RpmPackage::isSource).count();
        return "Total: " + (answer.packages().size() - sources) + " binary and " + sources + " source; "
                + answer.countsByRepository().entrySet().stream()
                        .map(count -> count.getValue() + " from " + count.getKey())
                        .collect(Collectors.joining(", "));
    }
}
