package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.Map;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Find all that needs the packages, to install or to build. A name is a source"
                + " package if there is one, and else a binary package.",
        footer = {"", "Example:", "  rpm4j bedepend --repo baseos/ --binary --depth 1 zlib"})
public final class BedependCommand extends DependencyQueryCommand {
    @Option(names = "--source", description = "The names are source packages.")
    boolean source;

    @Option(names = "--binary", description = "The names are binary packages.")
    boolean binary;

    @Option(
            names = "--with-subpackages",
            description = "Also follow the other binary packages of each dependent's source.")
    boolean subpackages;

    @Option(
            names = "--only-broken",
            description = "Keep to what would break without them, leaving out what has another provider.")
    boolean onlyBroken;

    @Override
    Resolution ask(Resolver resolver, List<String> asked) {
        if (source && binary) throw new IllegalArgumentException("--source and --binary cannot be used together");
        return DependencyQuery.BEDEPEND.ask(
                resolver,
                asked,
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
