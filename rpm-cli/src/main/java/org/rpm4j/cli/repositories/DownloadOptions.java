package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TrustOptions;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Downloads;
import picocli.CommandLine.Option;

/**
 * The options that {@code download} and {@code image} share: the lock file, and how packages are fetched and checked.
 */
final class DownloadOptions {
    @Option(
            names = "--lock",
            paramLabel = "FILE",
            description =
                    "Take the packages listed in this lock file. --repo and --dnf-root then only supply credentials.")
    @Nullable
    Path lock;

    @Option(
            names = "--parallel",
            paramLabel = "N",
            description = "Download up to N files in parallel. The default is 4.")
    int parallel = 4;

    @Option(
            names = "--mirror",
            paramLabel = "[ID=]URL",
            description =
                    "Fetch the packages of the repository ID, or of all, from this URL or directory instead. May be repeated for other repositories.")
    List<String> mirrors = new ArrayList<>();

    static Downloads locked(Path file, ResolverOptions repositories, Terminal terminal) throws IOException {
        repositories.packageSelectionOption().ifPresent(option -> {
            throw new IllegalArgumentException(option + " cannot be used with --lock, which fixes the set");
        });
        RepositoryLoadOptions loadOptions = repositories.loadOptions;
        loadOptions.dnf.arch = repositories.arch;
        Downloads downloads = Downloads.ofLock(file).settingsOf(loadOptions.loader(terminal));

        List<DnfConfig> configs = new ArrayList<>();
        // The lock file may have source packages, whose repositories have credentials of their own.
        loadOptions.dnf.withSources = true;
        List<String> sources = new ArrayList<>(repositories.selection.sources);
        repositories.selection.configuration(sources, loadOptions, terminal).ifPresent(configs::add);
        if (repositories.arch != null) downloads.onlyArch(repositories.arch);
        if (loadOptions.dnf.noGpgcheck) downloads.requireSignature(any -> {});
        for (String argument : sources) {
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

    Downloads configure(Downloads downloads, RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        // A later mirror replaces an earlier one, so the more general come first.
        Map<String, String> byId = new TreeMap<>(Comparator.<String, Boolean>comparing(id -> !id.equals("*"))
                .thenComparing(id -> !Glob.isPattern(id))
                .thenComparing(Comparator.naturalOrder()));
        for (String mirror : mirrors) {
            String source = RepositorySelectionOptions.sourceOf(mirror);
            String id = source.equals(mirror) ? "*" : mirror.substring(0, mirror.indexOf('='));
            if (byId.put(id, loadOptions.dnf.expand(source)) != null)
                throw new IllegalArgumentException(
                        "--mirror takes one URL for each repository, and " + id + " has two");
        }
        byId.forEach((id, location) -> downloads.mirror(
                id,
                Urls.isUrl(location)
                        ? Urls.parse(location)
                        : Arguments.path(location).toAbsolutePath().toUri()));
        TrustOptions trust = loadOptions.trust;
        Limits limits = loadOptions.limits.limits();
        trust.verifier(terminal, limits).ifPresent(verifier -> downloads.requireSignature(verifier::require));
        if (trust.hasPolicy()) downloads.policy(trust.policy(limits));
        return downloads.parallel(parallel).progress(RepositoryLoadOptions.progress(terminal));
    }
}
