package org.rpm4j.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which repositories a command works on, and how it chooses among their packages. */
final class RepositoryOptions {
    @Mixin
    RepositoryChoice choice = new RepositoryChoice();

    @Option(
            names = "--priority",
            paramLabel = "NAME=N",
            description = "A repository's priority. The lower number wins; the default is 99.")
    Map<String, Integer> priorities = new LinkedHashMap<>();

    @Option(
            names = "--arch",
            paramLabel = "ARCH",
            description = "The machine's architecture. The default is the commonest one loaded.")
    @Nullable
    String arch;

    @Option(
            names = "--prefer",
            paramLabel = "PATTERN",
            description = "Choose these packages wherever there is a choice.")
    List<String> preferred = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "PATTERN", description = "Hide these packages.")
    List<String> excluded = new ArrayList<>();

    @Option(names = "--weak", description = "Also take in recommended and supplementing packages.")
    boolean weak;

    @Mixin
    Loading loading = new Loading();

    private List<Repository> repositories(Terminal terminal) throws IOException {
        List<Repository> loaded = choice.load(loading, terminal);
        if (loaded.isEmpty())
            throw new IllegalArgumentException("name a repository with --repo, or a catalog with --catalog");
        List<String> names = loaded.stream().map(Repository::name).distinct().toList();
        for (String name : priorities.keySet()) {
            if (!names.contains(name))
                throw new IllegalArgumentException("--priority names the repository '" + name
                        + "', but the repositories are " + String.join(", ", names));
        }
        return loaded.stream()
                .map(repository ->
                        repository.withPriority(priorities.getOrDefault(repository.name(), repository.priority())))
                .toList();
    }

    Resolver resolver(Terminal terminal) throws IOException {
        Resolver.Builder builder =
                Resolver.builder(repositories(terminal)).weakDependencies(weak).limits(loading.limits.limits());
        if (arch != null) builder.arch(arch);
        preferred.forEach(builder::prefer);
        excluded.forEach(builder::exclude);
        return builder.build();
    }
}
