package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Resolve the packages needed to install the named ones together, and list them in"
                + " install order. A NAME may also be a glob pattern, a capability, a path, an @group, an @module:stream/profile or"
                + " a package file. With --installed and a repository, only what that system lacks is listed.",
        footer = {"", "Example:", "  rpm4j installdep --repo baseos/ bash"})
public final class InstalldepCommand extends DependencyQueryCommand {
    @Option(names = "--with-sources", description = "With --format lock, also lock the source package of each package.")
    boolean withSources;

    @Override
    public int run(Terminal terminal) throws IOException {
        repositories.installedAs = ResolverOptions.InstalledAs.TARGET_IF_THERE_ARE_REPOSITORIES;
        boolean severalArches = repositories.arch != null && repositories.arch.contains(",");
        if (!withSources && !severalArches) return super.run(terminal);
        if (format.format() != OutputFormat.LOCK || each || depth != null)
            throw new IllegalArgumentException(
                    "--with-sources and several architectures need --format lock, without --each or --depth");
        if (names.all().isEmpty()) throw new IllegalArgumentException("name at least one package");
        if (severalArches && repositories.installed.hasSystem())
            throw new IllegalArgumentException(
                    "--installed names a system of one architecture; write a lock file for each system");
        repositories.loadOptions.dnf.withSources = withSources;
        Map<String, Downloads> sets = new TreeMap<>();
        for (String arch : Objects.requireNonNullElse(repositories.arch, "").split(",", -1)) {
            if (severalArches) repositories.arch = arch;
            Optional<List<RpmPackage>> packages = DownloadCommand.resolve(
                    repositories.resolver(names.all(), terminal), names.all(), withSources, terminal);
            if (packages.isEmpty() && severalArches) terminal.warn("there is no complete set for " + arch);
            if (packages.isEmpty()) return EXIT_FAILED;
            sets.put(arch, Downloads.of(packages.get()));
        }
        GraphFormatOptions.printLock(
                severalArches
                        ? Downloads.ofArches(sets)
                        : sets.values().iterator().next(),
                terminal);
        return EXIT_OK;
    }

    @Override
    Resolution resolve(Resolver resolver, List<String> requested) {
        return DependencyQuery.INSTALLDEP.resolve(resolver, requested, Set.of());
    }
}
