package org.rpm4j.cli;

import java.util.List;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;

@Command(
        description = "Find what must be installed to build each source package.",
        footer = {"", "Example:", "  rpm4j builddep --repo baseos/ --repo sources/ bash"})
final class BuilddepCommand extends QuestionCommand {
    @Override
    Resolution ask(Resolver resolver, List<String> asked) {
        return resolver.dependencies(asked.stream().map(resolver::source).toList());
    }
}
