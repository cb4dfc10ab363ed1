package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.Map;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "List reverse dependencies: every package that needs the named ones to install or to"
                + " build. A name means the source package if there is one, and otherwise the binary"
                + " package.",
        footer = {"", "Example:", "  rpm4j bedepend --repo baseos/ --binary --depth 1 zlib"})
public final class BedependCommand extends DependencyQueryCommand {
    @Option(names = "--source", description = "Treat each NAME as a source package.")
    boolean source;

    @Option(names = "--binary", description = "Treat each NAME as a binary package.")
    boolean binary;

    @Option(
            names = "--with-subpackages",
            description = "Also follow the other binary packages built from each dependent's source package.")
    boolean subpackages;

    @Option(
            names = "--only-broken",
            description = "List only the packages that would break without the named ones, omitting those that"
                    + " can use another provider.")
    boolean onlyBroken;

    @Override
    Resolution resolve(Resolver resolver, List<String> requested) {
        if (source && binary) throw new IllegalArgumentException("--source and --binary cannot be used together");
        return DependencyQuery.BEDEPEND.resolve(
                resolver,
                requested,
                DependencyQuery.flags(Map.of(
                        DependencyQuery.Flag.SOURCE,
                        source,
                        DependencyQuery.Flag.BINARY,
                        binary,
                        DependencyQuery.Flag.WITH_SUBPACKAGES,
                        subpackages,
                        DependencyQuery.Flag.ONLY_BROKEN,
                        onlyBroken)));
    }
}
