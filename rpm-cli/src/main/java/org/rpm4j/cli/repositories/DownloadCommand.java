package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
            names = {"-C", "--directory"},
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

    @Mixin
    ResolverOptions repositories = new ResolverOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (names.all().isEmpty() == (lock == null))
            throw new IllegalArgumentException("name either packages or a lock file");
        repositories.loadOptions.keysVerifyMetadata = false;
        if (lock != null) return save(locked(lock, terminal), terminal);
        Resolver resolver = repositories.resolver(names.all(), terminal);
        Resolution result = resolver.install(names.all());
        Stream.concat(resolver.warnings().stream(), result.warnings().stream()).forEach(terminal::warn);
        result.problems().forEach(problem -> terminal.warn(problem.message()));
        return result.isComplete() && resolver.repositories().stream().allMatch(Repository::isComplete)
                ? save(Downloads.of(result), terminal)
                : EXIT_FAILED;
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
        if (root != null) configs.add(DnfConfig.ofSystem(root));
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
        loadOptions.dnf.requireKnownIds();
        return downloads;
    }

    private int save(Downloads downloads, Terminal terminal) throws IOException {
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
        }
        terminal.endProgress();
        saved.forEach(terminal::println);
        try (Stream<Path> files = Files.list(directory)) {
            long others = files.filter(file -> file.toString().endsWith(".rpm")).count() - saved.size();
            if (others > 0)
                terminal.warn(directory + " also contains " + others
                        + " package files that are not part of this download; --prune deletes them");
        }
        return EXIT_OK;
    }
}
