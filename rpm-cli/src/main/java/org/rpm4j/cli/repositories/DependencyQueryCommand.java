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

/** The base class of {@code installdep}, {@code builddep}, {@code selfbuild} and {@code bedepend}. */
abstract class DependencyQueryCommand extends RepositoryCommand {
    @Mixin
    NameArguments names = new NameArguments();

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Option(
            names = "--depth",
            paramLabel = "N",
            description = "Follow dependencies at most N levels from the named packages.")
    @Nullable
    Integer depth;

    @Option(names = "--each", description = "Resolve each NAME separately, and print one line of JSON for each.")
    boolean each;

    abstract Resolution resolve(Resolver resolver, List<String> requested);

    @Override
    final List<String> requests() throws IOException {
        return names.all();
    }

    @Override
    final int execute(Resolver resolver, Terminal terminal) throws IOException {
        List<String> all = names.all();
        if (all.isEmpty()) throw new IllegalArgumentException("name at least one package");
        if (each) return resolveEach(resolver, all, terminal);
        Resolution result = limited(resolve(resolver, all));
        format.print(result, terminal, () -> {
            GraphFormatOptions.printPackages(result.packages(), terminal);
            if (!result.packages().isEmpty()) terminal.println(counts(result));
        });
        return result.isComplete() ? EXIT_OK : EXIT_FAILED;
    }

    private int resolveEach(Resolver resolver, List<String> all, Terminal terminal) throws IOException {
        int status = EXIT_OK;
        for (String name : all) {
            try {
                Resolution result = limited(resolve(resolver, List.of(name)));
                terminal.printJson(result.toJson());
                if (!result.isComplete()) status = EXIT_FAILED;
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
                status = EXIT_FAILED;
            }
        }
        return status;
    }

    private Resolution limited(Resolution result) {
        return depth == null ? result : result.withinDepth(depth);
    }

    private static String counts(Resolution result) {
        long sources = result.packages().stream().filter(RpmPackage::isSource).count();
        return "Total: " + (result.packages().size() - sources) + " binary and " + sources + " source; "
                + result.countsByRepository().entrySet().stream()
                        .map(count -> count.getValue() + " from " + count.getKey())
                        .collect(Collectors.joining(", "));
    }
}
