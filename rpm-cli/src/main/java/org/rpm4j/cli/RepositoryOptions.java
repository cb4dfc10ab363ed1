package org.rpm4j.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which repositories a command works on, and how it chooses among their packages. */
final class RepositoryOptions {
    private static final Pattern NAMED = Pattern.compile("([^=/\\\\]+)=(.+)");

    @Option(
            names = "--repo",
            paramLabel = "[NAME=]SOURCE",
            description =
                    "A repository's folder or URL, a folder of packages, or a primary.xml or primary.sqlite. May be repeated.")
    List<String> sources = new ArrayList<>();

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

    static List<Repository> load(List<String> arguments, Loading loading, Terminal terminal) throws IOException {
        List<Repository> loaded = new ArrayList<>();
        for (String argument : arguments) loaded.add(load(argument, loading, terminal));
        return loaded;
    }

    private static Repository load(String argument, Loading loading, Terminal terminal) throws IOException {
        Matcher named = NAMED.matcher(argument);
        boolean hasName = named.matches() && !Files.exists(Path.of(argument));
        return loading.load(
                hasName ? named.group(2) : argument,
                hasName ? Optional.of(named.group(1)) : Optional.empty(),
                terminal);
    }

    List<Repository> repositories(Terminal terminal) throws IOException {
        if (sources.isEmpty()) throw new IllegalArgumentException("name a repository with --repo");
        List<Repository> loaded = load(sources, loading, terminal);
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
