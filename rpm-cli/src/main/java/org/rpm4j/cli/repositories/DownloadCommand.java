package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TrustOptions;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.DnfConfig;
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

    @Option(
            names = "--lock",
            paramLabel = "FILE",
            description = "Download the packages listed in this lock file. --repo and --dnf-root then only"
                    + " supply credentials.")
    @Nullable
    Path lock;

    @Option(
            names = {"-C", "--directory", "--destdir", "--downloaddir"},
            paramLabel = "DIR",
            required = true,
            description = "Save the packages in this directory.")
    Path directory = Path.of("");

    @Option(
            names = "--prune",
            description = "Delete the *.rpm files in the target directory that are not among the downloaded packages.")
    boolean prune;

    @Option(
            names = "--parallel",
            paramLabel = "N",
            description = "Download up to N files in parallel. The default is 4.")
    int parallel = 4;

    @Option(names = "--no-deps", description = "Download only the named packages, in their best versions.")
    boolean noDependencies;

    @Option(names = "--source", description = "Download only the source packages of the named packages.")
    boolean source;

    @Option(names = "--with-sources", description = "Also download the source package of each package.")
    boolean withSources;

    @Option(names = "--all", description = "Copy each repository with its metadata into DIR/ID, as reposync does.")
    boolean all;

    @Option(
            names = "--mirror",
            paramLabel = "[ID=]URL",
            description =
                    "Fetch the packages of the repository ID, or of all, from this URL or directory instead. May be repeated.")
    List<String> mirrors = new ArrayList<>();

    @Mixin
    ResolverOptions repositories = new ResolverOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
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
        if (lock != null) return save(locked(lock, terminal), directory, terminal);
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
        List<RpmPackage> packages = new ArrayList<>();
        for (String name : names.all()) {
            Resolution chosen = resolver.select(name);
            if (!chosen.isComplete() && source)
                chosen = resolver.select(name + ".src").isComplete() ? resolver.select(name + ".src") : chosen;
            chosen.problems().forEach(problem -> terminal.warn(problem.message()));
            chosen.warnings().forEach(terminal::warn);
            if (!chosen.isComplete()) return Optional.empty();
            packages.addAll(chosen.packages());
        }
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

    private Downloads locked(Path file, Terminal terminal) throws IOException {
        repositories.packageSelectionOption().ifPresent(option -> {
            throw new IllegalArgumentException(option + " cannot be used with --lock, which fixes the set");
        });
        RepositoryLoadOptions loadOptions = repositories.loadOptions;
        loadOptions.dnf.arch = repositories.arch;
        Downloads downloads = Downloads.ofLock(file).settingsOf(loadOptions.loader(terminal));
        Path root = repositories.selection.dnfRoot;
        List<DnfConfig> configs = new ArrayList<>();
        if (root != null) configs.add(DnfConfig.of(DnfOptions.systemAt(root, loadOptions, terminal)));
        if (repositories.arch != null) downloads.onlyArch(repositories.arch);
        for (String argument : repositories.selection.sources) {
            String source = RepositorySelectionOptions.sourceOf(argument);
            if (DnfOptions.isRepoFile(source)) {
                configs.add(DnfConfig.read(Arguments.path(source)));
            } else if (Arguments.isRemote(source)) {
                downloads.credentialsOf(Urls.parse(source));
            } else if (!Files.exists(Arguments.path(source))) {
                throw new NoSuchFileException(source);
            }
        }
        for (DnfConfig config : configs) {
            downloads.credentialsOf(loadOptions.dnf.configure(config, loadOptions, terminal));
            config.warnings().forEach(terminal::warn);
        }
        loadOptions.dnf.requireKnownIds(terminal);
        return downloads;
    }

    private int save(Downloads downloads, Path directory, Terminal terminal) throws IOException {
        for (String mirror : mirrors) {
            String location = RepositorySelectionOptions.sourceOf(mirror);
            downloads.mirror(
                    location.equals(mirror) ? "*" : mirror.substring(0, mirror.indexOf('=')),
                    Urls.isUrl(location)
                            ? Urls.parse(location)
                            : Arguments.path(location).toAbsolutePath().toUri());
        }
        TrustOptions trust = repositories.loadOptions.trust;
        Limits limits = repositories.loadOptions.limits.limits();
        trust.verifier(terminal, limits).ifPresent(verifier -> downloads.requireSignature(verifier::require));
        if (trust.hasPolicy()) downloads.policy(trust.policy(limits));
        if (prune) downloads.prune();
        downloads.parallel(parallel).progress(RepositoryLoadOptions.progress(terminal));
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
