package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.InstalledOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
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

    @Option(
            names = "--public-url",
            paramLabel = "[NAME=]URL",
            description = "The address that a local repository mirrors. JSON and the page link each package to it.")
    List<String> publicUrls = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "PATTERN", description = "Hide these packages.")
    List<String> excluded = new ArrayList<>();

    @Option(names = "--weak", description = "Also take in recommended and supplementing packages.")
    boolean weak;

    @Option(names = "--no-weak", description = "Do not, whatever the configuration of --dnf-root says.")
    boolean noWeak;

    @Option(
            names = "--module",
            paramLabel = "NAME:STREAM",
            description = "Enable a module's stream, or set the platform.")
    List<String> streams = new ArrayList<>();

    @Option(names = "--all-streams", description = "Choose among the packages of every module stream.")
    boolean allStreams;

    @Option(names = "--given", paramLabel = "CAPABILITY", description = "Take a capability or path as already there.")
    List<String> given = new ArrayList<>();

    @Mixin
    InstalledOptions installed = new InstalledOptions();

    @Mixin
    Loading loading = new Loading();

    /** Returns one of the options that were given and that change which packages are chosen. */
    Optional<String> choosingOption() {
        return Stream.of(
                        Map.entry("--exclude", !excluded.isEmpty()),
                        Map.entry("--prefer", !preferred.isEmpty()),
                        Map.entry("--priority", !priorities.isEmpty()),
                        Map.entry("--weak", weak),
                        Map.entry("--no-weak", noWeak),
                        Map.entry("--module", !streams.isEmpty()),
                        Map.entry("--all-streams", allStreams),
                        Map.entry("--given", !given.isEmpty()),
                        Map.entry("--installed", installed.isGiven()),
                        Map.entry("--catalog", choice.catalog != null))
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private List<Repository> repositories(List<String> packageFiles, Terminal terminal) throws IOException {
        if (arch != null && arch.isBlank()) throw new IllegalArgumentException("--arch is empty");
        loading.dnf.arch = arch;
        List<Repository> loaded = choice.load(loading, terminal);
        if (installed.isGiven())
            installed.with(terminal, loading.limits.limits(), system -> {
                loaded.add(0, system.repository());
                return Subcommand.YES;
            });
        for (String file : packageFiles)
            loaded.add(Repository.loader()
                    .name("commandline")
                    .limits(loading.limits.limits())
                    .open(Path.of(file)));
        if (loaded.isEmpty())
            throw new IllegalArgumentException(
                    "name a repository with --repo, a catalog with --catalog, or a system with --installed");
        List<String> names = loaded.stream().map(Repository::name).distinct().toList();
        for (String given : publicUrls) {
            String name = Urls.isUrl(given) ? names.size() == 1 ? names.get(0) : "" : given.split("=", 2)[0];
            if (!names.contains(name))
                throw new IllegalArgumentException(
                        "--public-url takes NAME=URL, where NAME is one of " + String.join(", ", names));
            URI url = Urls.parse(Urls.isUrl(given) ? given : given.substring(given.indexOf('=') + 1));
            loaded.replaceAll(
                    repository -> repository.name().equals(name) ? repository.withPublicUrl(url) : repository);
        }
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

    /** Returns a resolver over the repositories, and over the package files among some requests. */
    Resolver resolver(List<String> requests, Terminal terminal) throws IOException {
        List<String> files = requests.stream()
                .filter(NameArguments::isPackageFile)
                .distinct()
                .toList();
        Resolver.Builder builder = Resolver.builder(repositories(files, terminal))
                .weakDependencies(!noWeak && (weak || loading.dnf.weak))
                .limits(loading.limits.limits());
        if (arch != null) builder.arch(arch);
        preferred.forEach(builder::prefer);
        excluded.forEach(builder::exclude);
        given.forEach(capability -> builder.given(Dependency.parse(capability)));
        if (allStreams) builder.allStreams();
        for (String stream : streams) {
            String[] parts = stream.split(":", -1);
            if (parts.length != 2 || parts[0].isEmpty() || parts[1].isEmpty())
                throw new IllegalArgumentException("--module takes NAME:STREAM, not " + Syntax.quote(stream));
            builder.enableStream(parts[0], parts[1]);
        }
        return builder.build();
    }
}
