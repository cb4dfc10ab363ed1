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
        description = "Download a set of packages with all that they need, and check each. --key judges the packages.",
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
            description = "Take the set from a lock file. --repo then only lends its credentials.")
    @Nullable
    Path lock;

    @Option(
            names = {"-C", "--directory"},
            paramLabel = "DIR",
            required = true,
            description = "Where the files go.")
    Path folder = Path.of("");

    @Option(names = "--prune", description = "Delete the other *.rpm files in DIR.")
    boolean prune;

    @Option(names = "--parallel", paramLabel = "N", description = "How many files to fetch at once. The default is 4.")
    int parallel = 4;

    @Mixin
    RepositoryOptions repositories = new RepositoryOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (names.all().isEmpty() == (lock == null))
            throw new IllegalArgumentException("name either packages or a lock file");
        repositories.loading.keysJudgeMetadata = false;
        if (lock != null) return save(locked(lock, terminal), terminal);
        Resolver resolver = repositories.resolver(names.all(), terminal);
        Resolution answer = resolver.install(names.all());
        Stream.concat(resolver.warnings().stream(), answer.warnings().stream()).forEach(terminal::warn);
        answer.problems().forEach(problem -> terminal.warn(problem.message()));
        return answer.isComplete() && resolver.repositories().stream().allMatch(Repository::isComplete)
                ? save(Downloads.of(answer), terminal)
                : NO;
    }

    private Downloads locked(Path file, Terminal terminal) throws IOException {
        repositories.choosingOption().ifPresent(option -> {
            throw new IllegalArgumentException(option + " cannot be used with --lock, which fixes the set");
        });
        Loading loading = repositories.loading;
        loading.dnf.arch = repositories.arch;
        Downloads downloads = Downloads.ofLock(file).settingsOf(loading.loader(terminal));
        Path root = repositories.choice.dnfRoot;
        List<DnfConfig> configs = new ArrayList<>();
        if (root != null) configs.add(DnfConfig.ofSystem(root));
        for (String argument : repositories.choice.sources) {
            String source = RepositoryChoice.sourceOf(argument);
            if (DnfOptions.isRepoFile(source)) {
                configs.add(DnfConfig.read(Arguments.path(source)));
            } else if (Arguments.isRemote(source)) {
                downloads.credentialsOf(Urls.parse(source));
            } else if (!Files.exists(Arguments.path(source))) {
                throw new NoSuchFileException(source);
            }
        }
        for (DnfConfig config : configs) {
            downloads.credentialsOf(loading.dnf.configure(config, loading, terminal));
            config.warnings().forEach(terminal::warn);
        }
        loading.dnf.requireKnownIds();
        return downloads;
    }

    private int save(Downloads downloads, Terminal terminal) throws IOException {
        TrustOptions trust = repositories.loading.trust;
        Limits limits = repositories.loading.limits.limits();
        trust.verifier(terminal, limits).ifPresent(verifier -> downloads.requireSignature(verifier::require));
        if (trust.hasPolicy()) downloads.policy(trust.policy(limits));
        if (prune) downloads.prune();
        downloads.parallel(parallel).progress(Loading.progress(terminal));
        Files.createDirectories(folder);
        List<Path> saved;
        try {
            saved = downloads.saveTo(folder);
        } catch (IOException e) {
            terminal.warn(Failures.describe(e));
            for (Throwable other : e.getSuppressed())
                terminal.warn(
                        other instanceof IOException failure ? Failures.describe(failure) : Failures.reason(other));
            return statusOf(e);
        }
        terminal.endProgress();
        saved.forEach(terminal::println);
        try (Stream<Path> files = Files.list(folder)) {
            long others = files.filter(file -> file.toString().endsWith(".rpm")).count() - saved.size();
            if (others > 0)
                terminal.warn(folder + " also holds " + others
                        + " package files that are not of this set; --prune deletes them");
        }
        return YES;
    }
}
