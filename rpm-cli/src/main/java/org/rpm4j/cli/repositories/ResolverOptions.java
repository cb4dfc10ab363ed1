package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.repo.internal.solver.Architectures;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that configure a {@link Resolver}: its repositories, and how it chooses among their packages. */
final class ResolverOptions {
    @Mixin
    RepositorySelectionOptions selection = new RepositorySelectionOptions();

    @Option(
            names = "--priority",
            paramLabel = "NAME=N",
            description = "Set the priority of the repository NAME. The lower number wins; the default is 99.")
    Map<String, Integer> priorities = new LinkedHashMap<>();

    @Option(
            names = {"--arch", "--forcearch"},
            paramLabel = "ARCH",
            description =
                    "Resolve for this architecture. With dnf's configuration the default is the system's, and otherwise the most common one among the packages. For a lock file, name several with commas.")
    void chooseArch(@Nullable String chosen) {
        if (arch != null && chosen != null && !arch.equals(chosen)) replacedArches.add(arch);
        arch = chosen;
    }

    @Nullable
    String arch;

    private final Set<String> replacedArches = new LinkedHashSet<>();

    @Option(names = "--best", description = "Fail if the newest version of a requested package cannot be installed.")
    boolean best;

    @Option(
            names = {"--nobest", "--no-best"},
            description = "Take an older version if the newest cannot be installed, even if dnf.conf sets best.")
    boolean noBest;

    @Option(
            names = "--disable-module",
            paramLabel = "NAME",
            split = ",",
            description = "Disable this module, so that none of its streams is active. May be repeated.")
    List<String> disabledModules = new ArrayList<>();

    @Option(
            names = "--prefer",
            paramLabel = "PATTERN",
            description = "Prefer packages that match this name or glob pattern when a requirement has several"
                    + " providers. May be repeated.")
    List<String> preferred = new ArrayList<>();

    @Option(
            names = "--public-url",
            paramLabel = "[NAME=]URL",
            description = "The public URL of a repository that is loaded from a local mirror. JSON and HTML"
                    + " output link each package to it.")
    List<String> publicUrls = new ArrayList<>();

    @Option(
            names = {"-x", "--exclude", "--excludepkgs"},
            paramLabel = "PATTERN",
            split = "[,\\s]+",
            splitSynopsisLabel = ",",
            description = "Exclude the packages that match these names or glob patterns. May be repeated.")
    List<String> excluded = new ArrayList<>();

    @Option(names = "--weak", description = "Include weak dependencies (Recommends and Supplements).")
    boolean weak;

    @Option(
            names = "--no-weak",
            description = "Skip weak dependencies, even if dnf's configuration sets install_weak_deps.")
    boolean noWeak;

    @Option(
            names = "--module",
            paramLabel = "NAME:STREAM",
            description = "Enable this module stream, or set the platform with platform:STREAM. May be repeated.")
    List<String> streams = new ArrayList<>();

    @Option(
            names = "--all-streams",
            description = "Consider the packages of every module stream, whether or not it is enabled.")
    boolean allStreams;

    @Option(
            names = "--given",
            paramLabel = "CAPABILITY",
            description = "Treat this capability or path as already provided, so that no package is added for"
                    + " it. May be repeated.")
    List<String> given = new ArrayList<>();

    /** How the system of {@code --installed} is used. */
    enum InstalledAs {
        REPOSITORY,
        TARGET_IF_THERE_ARE_REPOSITORIES,
        TARGET
    }

    InstalledAs installedAs = InstalledAs.REPOSITORY;

    @Mixin
    InstalledOptions installed = new InstalledOptions();

    @Mixin
    RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

    /** Returns the first given option that affects which packages are selected, if there is one. */
    Optional<String> packageSelectionOption() {
        return Stream.of(
                        Map.entry("--exclude", !excluded.isEmpty()),
                        Map.entry("--prefer", !preferred.isEmpty()),
                        Map.entry("--priority", !priorities.isEmpty()),
                        Map.entry("--weak", weak),
                        Map.entry("--best", best),
                        Map.entry("--nobest", noBest),
                        Map.entry("--disable-module", !disabledModules.isEmpty()),
                        Map.entry("--no-weak", noWeak),
                        Map.entry("--module", !streams.isEmpty()),
                        Map.entry("--all-streams", allStreams),
                        Map.entry("--given", !given.isEmpty()),
                        Map.entry("--installed", installed.hasSystem()),
                        Map.entry("--catalog", selection.catalog != null))
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private List<Repository> repositories(List<String> packageFiles, Terminal terminal) throws IOException {
        if (arch != null && arch.isBlank()) throw new IllegalArgumentException("--arch is empty");
        if (arch != null && arch.contains(","))
            throw new IllegalArgumentException("only 'installdep --format lock' takes several architectures");
        replacedArches.forEach(
                other -> terminal.warn("--arch " + other + " is ignored, because a later --arch replaces it"));
        replacedArches.clear();
        loadOptions.dnf.arch = arch;
        loadOptions.dnf.platform = installed.platform();
        if (!packageFiles.isEmpty()) selection.required = false;
        boolean asTarget = installedAs == InstalledAs.TARGET
                || (installedAs == InstalledAs.TARGET_IF_THERE_ARE_REPOSITORIES && selection.isGiven());
        if (installed.hasSystem() && asTarget)
            installed.with(terminal, loadOptions.limits.limits(), system -> {
                loadOptions.dnf.target = system.asTarget();
                return Subcommand.EXIT_OK;
            });
        warnOfForeignSystem(terminal);
        List<Repository> loaded = selection.load(loadOptions, terminal);
        if ((selection.dnfRoot == null ? installed.isGiven() : installed.hasSystem()) && !asTarget)
            installed.with(terminal, loadOptions.limits.limits(), system -> {
                loaded.add(0, system.repository());
                return Subcommand.EXIT_OK;
            });
        for (String file : packageFiles)
            loaded.add(Repository.loader()
                    .name("commandline")
                    .limits(loadOptions.limits.limits())
                    .open(Path.of(file)));
        if (loaded.isEmpty() && selection.required)
            throw new IllegalArgumentException(
                    "name a repository with --repo, a catalog with --catalog, or a system with --installed");
        List<String> names = loaded.stream().map(Repository::name).distinct().toList();
        for (String given : publicUrls) {
            String name = Urls.isUrl(given) ? names.size() == 1 ? names.get(0) : "" : given.split("=", 2)[0];
            if (!names.contains(name))
                throw new IllegalArgumentException(
                        "--public-url takes NAME=URL, where NAME is one of " + String.join(", ", names));
            URI url = Urls.parse(
                    loadOptions.dnf.expand(Urls.isUrl(given) ? given : given.substring(given.indexOf('=') + 1)));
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

    private void warnOfForeignSystem(Terminal terminal) {
        Optional<String> own = Optional.ofNullable(loadOptions.dnf.target).flatMap(TargetSystem::arch);
        if (arch != null && own.isPresent() && !Architectures.canInstall(arch, own.get()))
            terminal.warn("the installed packages are for " + own.get() + ", and still count as present for " + arch);
    }

    /** Returns a resolver for the selected repositories and for any package files among the requests. */
    Resolver resolver(List<String> requests, Terminal terminal) throws IOException {
        return builder(requests, terminal).build();
    }

    Resolver.Builder builder(List<String> requests, Terminal terminal) throws IOException {
        List<String> files = requests.stream()
                .filter(NameArguments::isPackageFile)
                .distinct()
                .toList();
        Resolver.Builder builder = Resolver.builder(repositories(files, terminal))
                .weakDependencies(!noWeak && (weak || loadOptions.dnf.weak))
                .limits(loadOptions.limits.limits());
        if (loadOptions.dnf.target != null) builder.target(loadOptions.dnf.target);
        if (arch != null) builder.arch(arch);
        if (best && noBest) throw new IllegalArgumentException("--best and --nobest cannot be used together");
        if (best || noBest) builder.best(best);
        disabledModules.forEach(builder::disableModule);
        preferred.forEach(builder::prefer);
        if (!loadOptions.dnf.disablesMainExcludes()) excluded.forEach(builder::exclude);
        given.forEach(capability -> builder.given(Dependency.parse(capability)));
        if (allStreams) builder.allStreams();
        for (String stream : streams) {
            String[] parts = stream.split(":", -1);
            if (parts.length != 2 || parts[0].isEmpty() || parts[1].isEmpty())
                throw new IllegalArgumentException("--module takes NAME:STREAM, not " + Syntax.quote(stream));
            builder.enableStream(parts[0], parts[1]);
        }
        return builder;
    }
}
