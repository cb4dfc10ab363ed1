package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.UnknownPackageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Download packages with all their dependencies, and check each file. For this"
                + " command, --key verifies the signatures of the packages, not of the repository"
                + " metadata.",
        footer = {
            "",
            "Example:",
            "  rpm4j download --repo baseos/ -C rpms bash",
            "  rpm4j download --lock rpms.lock -C rpms"
        })
public final class DownloadCommand extends Subcommand {
    @Mixin
    NameArguments names = new NameArguments();

    @Mixin
    DownloadOptions fetching = new DownloadOptions();

    @Option(
            names = {"-C", "--directory", "--destdir", "--downloaddir"},
            paramLabel = "DIR",
            required = true,
            description = "Save the packages in this directory.")
    Path directory = Path.of("");

    @Option(
            names = "--prune",
            description =
                    "Delete the *.rpm files in the target directory that are not among the downloaded packages, and replace or delete its modules.yaml.")
    boolean prune;

    @Option(names = "--no-deps", description = "Download only the named packages, in their best versions.")
    boolean noDependencies;

    @Option(names = "--source", description = "Download only the source packages of the named packages.")
    boolean source;

    @Option(names = "--with-sources", description = "Also download the source package of each package.")
    boolean withSources;

    @Option(names = "--all", description = "Copy each repository with its metadata into DIR/ID, as reposync does.")
    boolean all;

    @Mixin
    ResolverOptions repositories = new ResolverOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        Path lock = fetching.lock;
        if (Stream.of(!names.all().isEmpty(), lock != null, all)
                        .filter(given -> given)
                        .count()
                != 1) throw new IllegalArgumentException("name either packages or a lock file, or give --all");
        if (names.all().isEmpty() && (noDependencies || source || withSources))
            throw new IllegalArgumentException("--no-deps, --source and --with-sources need package names");
        repositories.loadOptions.keysVerifyMetadata = false;
        if (!noDependencies && !source) repositories.installedAs = ResolverOptions.InstalledAs.TARGET;
        else if (repositories.installed.hasSystem())
            throw new IllegalArgumentException("--installed cannot be used with --no-deps or --source");
        repositories.loadOptions.dnf.withSources = source || withSources;
        if (lock != null) return save(DownloadOptions.locked(lock, repositories, terminal), directory, terminal);
        if (all) return copyRepositories(terminal);
        Resolver resolver = repositories.resolver(names.all(), terminal);
        Optional<List<RpmPackage>> packages = noDependencies || source
                ? named(resolver, terminal)
                : resolve(resolver, names.all(), withSources, terminal);
        return packages.isPresent() && !repositories.installed.incomplete
                ? save(Downloads.of(packages.get()), directory, terminal)
                : EXIT_FAILED;
    }

    /** Resolves requests and prints the warnings and problems. It returns empty unless the set is complete. */
    static Optional<List<RpmPackage>> resolve(
            Resolver resolver, List<String> requests, boolean withSources, Terminal terminal) {
        Resolution result = resolver.install(requests);
        Stream.concat(resolver.warnings().stream(), result.warnings().stream()).forEach(terminal::warn);
        result.problems().forEach(problem -> terminal.warn(problem.message()));
        if (!result.isComplete() || !resolver.repositories().stream().allMatch(Repository::isComplete))
            return Optional.empty();
        try {
            return Optional.of(withSources ? SourcePackages.addedTo(result.packages(), resolver) : result.packages());
        } catch (UnknownPackageException e) {
            terminal.warn(Failures.reason(e));
            return Optional.empty();
        }
    }

    private Optional<List<RpmPackage>> named(Resolver resolver, Terminal terminal) throws IOException {
        List<String> requests = names.all();
        // One call for all, because a module profile enables its stream for the other names too.
        Resolution chosen = resolver.select(requests.stream()
                .map(name -> source && isOnlySource(name, requests, resolver) ? name + ".src" : name)
                .toArray(String[]::new));
        chosen.problems().forEach(problem -> terminal.warn(problem.message()));
        chosen.warnings().forEach(terminal::warn);
        if (!chosen.isComplete()) return Optional.empty();
        List<RpmPackage> packages = chosen.packages();
        resolver.warnings().forEach(terminal::warn);
        try {
            return Optional.of(
                    source
                            ? SourcePackages.of(packages, resolver)
                            : withSources ? SourcePackages.addedTo(packages, resolver) : packages);
        } catch (UnknownPackageException e) {
            terminal.warn(Failures.reason(e));
            return Optional.empty();
        }
    }

    private static boolean isOnlySource(String name, List<String> requests, Resolver resolver) {
        Predicate<String> isFound = request -> resolver.select(
                        Stream.concat(requests.stream().filter(other -> other.startsWith("@")), Stream.of(request))
                                .toArray(String[]::new))
                .isComplete();
        return !isFound.test(name) && isFound.test(name + ".src");
    }

    private int copyRepositories(Terminal terminal) throws IOException {
        repositories.packageSelectionOption().ifPresent(option -> {
            throw new IllegalArgumentException(option + " cannot be used with --all, which copies every package");
        });
        if (repositories.arch != null && repositories.arch.contains(","))
            throw new IllegalArgumentException("--all takes one --arch; copy each architecture into its own directory");
        repositories.loadOptions.dnf.arch = repositories.arch;
        List<Repository> loaded = repositories.selection.load(repositories.loadOptions, terminal);
        List<String> ids = loaded.stream().map(Repository::name).toList();
        if (ids.isEmpty()
                || Set.copyOf(ids).size() < ids.size()
                || ids.stream().anyMatch(id -> id.matches("\\.*|.*[/\\\\].*")))
            throw new IllegalArgumentException(
                    "--all needs repositories with different names; give them with --repo NAME=SOURCE");
        int status = repositories.loadOptions.dnf.incomplete || !loaded.stream().allMatch(Repository::isComplete)
                ? EXIT_FAILED
                : EXIT_OK;
        for (Repository repository : loaded)
            status = Math.max(
                    status, save(Downloads.ofRepository(repository), directory.resolve(repository.name()), terminal));
        return status;
    }

    private int save(Downloads downloads, Path directory, Terminal terminal) throws IOException {
        fetching.configure(downloads, repositories.loadOptions, terminal);
        if (prune) downloads.prune();

        Files.createDirectories(directory);
        List<Path> saved;
        try {
            saved = downloads.saveTo(directory);
        } catch (IOException e) {
            terminal.warn(Failures.describe(e));
            for (Throwable other : e.getSuppressed())
                terminal.warn(
                        other instanceof IOException failure ? Failures.describe(failure) : Failures.reason(other));
            return statusOf(e);
        } finally {
            downloads.warnings().forEach(terminal::warn);
        }
        terminal.endProgress();
        saved.forEach(terminal::println);
        try (Stream<Path> files = Files.list(directory)) {
            long others = files.filter(file -> file.toString().endsWith(".rpm")).count() - saved.size();
            if (others > 0 && !all)
                terminal.warn(directory + " also contains " + others
                        + " package files that are not part of this download; --prune deletes them");
        }
        return EXIT_OK;
    }
}
