package org.rpm4j.cli.repositories;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.TargetSystem;
import picocli.CommandLine.Option;

/** The options that select which repositories to load: {@code --repo}, {@code --dnf-root} and {@code --catalog}. */
public final class RepositorySelectionOptions {
    private static final Pattern NAMED = Pattern.compile("([^=/\\\\]+)=(.*)");

    @Option(
            names = {"--repo", "--repoid"},
            paramLabel = "[NAME=]SOURCE",
            description =
                    "Load a repository from its directory or URL, a .repo file, an OBS _builddepinfo, a"
                            + " directory of packages, or a primary.xml, primary.sqlite or updateinfo.xml. With --dnf-root, the ID of a configured repository selects only that one. May be repeated.")
    List<String> sources = new ArrayList<>();

    @Option(
            names = "--repofrompath",
            paramLabel = "ID,SOURCE",
            description =
                    "Add the repository at this directory or URL to dnf's configuration, whose variables, excludes and gpgcheck then apply to it. May be repeated.")
    List<String> added = new ArrayList<>();

    @Option(
            names = "--dnf-root",
            paramLabel = "SYSTEM",
            description = "Load the repositories in the dnf configuration of a root directory or a container image.")
    @Nullable
    Path dnfRoot;

    @Option(
            names = "--catalog",
            paramLabel = "FILE",
            description = "Load the enabled repositories of this catalog file.")
    @Nullable
    Path catalog;

    @Option(
            names = "--use",
            paramLabel = "NAME",
            description = "Load only this repository from --catalog, even if it is disabled. May be repeated,"
                    + " in order of preference.")
    List<String> used = new ArrayList<>();

    /** Whether it is an error if no repository is enabled. */
    boolean required = true;

    boolean isGiven() {
        return !sources.isEmpty() || !added.isEmpty() || dnfRoot != null || catalog != null;
    }

    public static List<Repository> load(List<String> arguments, RepositoryLoadOptions loadOptions, Terminal terminal)
            throws IOException {
        List<Repository> loaded = new ArrayList<>();
        for (String argument : arguments) {
            String source = sourceOf(argument);
            if (DnfOptions.isRepoFile(source)) {
                if (!source.equals(argument))
                    throw new IllegalArgumentException(source + " names its own repositories; leave out the NAME=");
                loaded.addAll(loadOptions.dnf.load(DnfConfig.read(Arguments.path(source)), loadOptions, terminal));
            } else {
                loaded.add(loadOptions.load(
                        source,
                        source.equals(argument)
                                ? Optional.empty()
                                : Optional.of(argument.substring(0, argument.indexOf('='))),
                        terminal));
            }
        }
        return loaded;
    }

    public List<Repository> load(RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        if (catalog == null && !used.isEmpty()) throw new IllegalArgumentException("--use needs --catalog");
        List<String> others = new ArrayList<>(sources);
        DnfConfig system = configuration(others, loadOptions, terminal).orElse(null);
        List<Repository> loaded = load(others, loadOptions, terminal);
        if (system != null) {
            loaded.addAll(loadOptions.dnf.load(system, loadOptions, terminal));
            if (dnfRoot != null) loadOptions.dnf.weak = system.installsWeakDependencies();
        }
        loadOptions.dnf.requireKnownIds(terminal);
        if (loaded.isEmpty() && catalog == null && isGiven() && (required || loadOptions.dnf.incomplete))
            throw new IllegalArgumentException(
                    system != null && system.ids().isEmpty() && sources.isEmpty()
                            ? dnfRoot + ": no repository is configured here, in etc/yum.repos.d or etc/dnf/dnf.conf"
                            : "no repository is enabled and available; name one with --enablerepo");
        if (catalog != null) {
            List<Repository> stored = used.isEmpty()
                    ? Catalog.at(catalog).repositories()
                    : Catalog.at(catalog).repositories(used);
            stored.forEach(repository -> repository.warnings().forEach(terminal::warn));
            loaded.addAll(stored);
        }
        if (catalog != null && loaded.isEmpty())
            throw new IllegalArgumentException(catalog + ": no repository is enabled; name one with --use");
        return loaded;
    }

    /**
     * Returns the configuration that {@code --dnf-root} and {@code --repofrompath} describe, if either is given. The
     * arguments of {@code --repo} that it takes in, which are ids and .repo files, are removed from the list.
     */
    Optional<DnfConfig> configuration(List<String> arguments, RepositoryLoadOptions loadOptions, Terminal terminal)
            throws IOException {
        if (dnfRoot == null && added.isEmpty()) return Optional.empty();
        DnfConfig config = DnfConfig.ofSystem(
                dnfRoot == null ? TargetSystem.builder().build() : DnfOptions.systemAt(dnfRoot, loadOptions, terminal));
        loadOptions.dnf.setVariables(config, loadOptions, terminal);
        for (String argument : added) {
            String[] parts = argument.split(",", 2);
            if (parts.length < 2 || parts[1].isEmpty())
                throw new IllegalArgumentException("--repofrompath takes ID,SOURCE, not " + Syntax.quote(argument));
            config.addRepository(
                    parts[0],
                    Urls.isUrl(parts[1])
                            ? parts[1]
                            : Arguments.path(parts[1]).toAbsolutePath().toUri().toString());
            loadOptions.dnf.alwaysEnabled.add(parts[0]);
        }

        List<String> files = arguments.stream()
                .filter(argument -> dnfRoot != null
                        && DnfOptions.isRepoFile(argument)
                        && sourceOf(argument).equals(argument))
                .toList();
        for (int i = files.size() - 1; i >= 0; i--) config.addRepositories(Arguments.path(files.get(i)));
        arguments.removeAll(files);
        for (String id : config.ids()) {
            if (arguments.contains(id) && new File(id).exists())
                terminal.warn("--repo " + id + " is read as the path ./" + id
                        + ", beside all enabled repositories; to select the configured one, give --disablerepo '*' --enablerepo "
                        + id);
        }
        if (selectByIds(config, arguments))
            files.forEach(
                    file -> terminal.warn("--repo names IDs, so the other repositories of " + file + " are not used"));
        return Optional.of(config);
    }

    /**
     * Applies and removes the arguments that are ids in the configuration, as for dnf's {@code --repo}. A path wins
     * over an id. Returns whether there were any.
     */
    private static boolean selectByIds(DnfConfig system, List<String> arguments) {
        List<String> ids = system.ids();
        List<String> chosen = arguments.stream()
                .filter(argument -> !Urls.isUrl(argument)
                        && !new File(argument).exists()
                        && Stream.of(argument.split(",", -1))
                                .allMatch(pattern -> ids.stream().anyMatch(id -> Glob.matches(pattern, id))))
                .toList();
        if (!chosen.isEmpty()) system.disable("*");
        chosen.stream().flatMap(argument -> Stream.of(argument.split(",", -1))).forEach(system::enable);
        return arguments.removeAll(chosen);
    }

    /** Returns an argument without its {@code NAME=}. */
    static String sourceOf(String argument) {
        Matcher named = NAMED.matcher(argument);
        return named.matches() && !Files.exists(Path.of(argument)) ? named.group(2) : argument;
    }
}
