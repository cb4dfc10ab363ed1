package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "List the packages that provide a capability or own a path, best first.",
        footer = {"", "Example:", "  rpm4j provides --repo baseos/ 'libc.so.6()(64bit)'"})
public final class ProvidesCommand extends RepositoryCommand {
    @Parameters(
            paramLabel = "CAPABILITY",
            description = "A capability, optionally with a version as in 'bash >= 5', a file path, or a rich"
                    + " dependency.")
    String capability = "";

    @Mixin
    TextOrJsonOptions format = new TextOrJsonOptions();

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        List<RpmPackage> found = resolver.providers(
                capability.startsWith("/") ? Dependency.named(capability) : Dependency.parse(capability));
        ListCommand.print(found, format.isJson(), terminal);
        if (found.isEmpty()) terminal.warn("nothing provides " + capability);
        return found.isEmpty() ? EXIT_FAILED : EXIT_OK;
    }
}
