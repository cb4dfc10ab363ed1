package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.Set;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;

@Command(
        description = "List the packages that must be installed to build each named source package.",
        footer = {"", "Example:", "  rpm4j builddep --repo baseos/ --repo sources/ bash"})
public final class BuilddepCommand extends DependencyQueryCommand {
    @Override
    Resolution resolve(Resolver resolver, List<String> requested) {
        return DependencyQuery.BUILDDEP.resolve(resolver, requested, Set.of());
    }
}
