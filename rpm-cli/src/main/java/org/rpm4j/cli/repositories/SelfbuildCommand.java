package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.Map;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Find what it takes to build packages from source and install them.",
        footer = {"", "Example:", "  rpm4j selfbuild --repo baseos/ --repo sources/ --full bash"})
public final class SelfbuildCommand extends DependencyQueryCommand {
    @Option(names = "--source", description = "The names are source packages, and stand for all their binaries.")
    boolean source;

    @Option(names = "--with-subpackages", description = "Also take the other binary packages of each source.")
    boolean subpackages;

    @Option(names = "--full", description = "Also build the packages that builds need, to the end.")
    boolean full;

    @Override
    Resolution ask(Resolver resolver, List<String> asked) {
        return DependencyQuery.SELFBUILD.ask(
                resolver,
                asked,
                DependencyQuery.flags(Map.of(
                        DependencyQuery.Flag.SOURCE,
                        source,
                        DependencyQuery.Flag.WITH_SUBPACKAGES,
                        subpackages,
                        DependencyQuery.Flag.FULL,
                        full)));
    }
}
