package org.rpm4j.cli;

import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.SelfBuildOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Find what it takes to build packages from source and install them.",
        footer = {"", "Example:", "  rpm4j selfbuild --repo baseos/ --repo sources/ --full bash"})
final class SelfbuildCommand extends QuestionCommand {
    @Option(names = "--source", description = "The names are source packages, and stand for all their binaries.")
    boolean source;

    @Option(names = "--with-subpackages", description = "Also take the other binary packages of each source.")
    boolean subpackages;

    @Option(names = "--full", description = "Also build the packages that builds need, to the end.")
    boolean full;

    static SelfBuildOption[] options(boolean subpackages, boolean full) {
        return Stream.of(SelfBuildOption.values())
                .filter(option -> option == SelfBuildOption.FULL ? full : subpackages)
                .toArray(SelfBuildOption[]::new);
    }

    @Override
    Resolution ask(Resolver resolver, List<String> asked) {
        return resolver.selfBuild(
                asked.stream().map(source ? resolver::source : resolver::binary).toList(), options(subpackages, full));
    }
}
