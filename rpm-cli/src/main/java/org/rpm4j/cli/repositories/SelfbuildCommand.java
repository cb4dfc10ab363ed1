package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.Map;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "List the packages needed to build the named packages from source and install them.",
        footer = {"", "Example:", "  rpm4j selfbuild --repo baseos/ --repo sources/ --full bash"})
public final class SelfbuildCommand extends DependencyQueryCommand {
    @Option(
            names = "--source",
            description = "Treat each NAME as a source package, and include all its binary packages.")
    boolean source;

    @Option(
            names = "--with-subpackages",
            description = "Also include the other binary packages of each source package.")
    boolean subpackages;

    @Option(names = "--full", description = "Also build the build dependencies from source, recursively.")
    boolean full;

    @Override
    Resolution resolve(Resolver resolver, List<String> requested) {
        return DependencyQuery.SELFBUILD.resolve(
                resolver,
                requested,
                DependencyQuery.flags(Map.of(
                        DependencyQuery.Flag.SOURCE,
                        source,
                        DependencyQuery.Flag.WITH_SUBPACKAGES,
                        subpackages,
                        DependencyQuery.Flag.FULL,
                        full)));
    }
}
