package org.rpm4j.cli;

import java.util.List;
import java.util.Map;
import org.rpm4j.internal.frontend.Question;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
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

    @Override
    Resolution ask(Resolver resolver, List<String> asked) {
        return Question.SELFBUILD.ask(
                resolver,
                asked,
                Question.flags(Map.of(
                        Question.Flag.SOURCE,
                        source,
                        Question.Flag.WITH_SUBPACKAGES,
                        subpackages,
                        Question.Flag.FULL,
                        full)));
    }
}
