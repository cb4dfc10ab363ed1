package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.Set;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;

@Command(
        description = "Resolve the packages needed to install the named ones together, and list them in"
                + " install order. A NAME may also be a glob pattern, a capability, a path, an @group or"
                + " a package file.",
        footer = {"", "Example:", "  rpm4j installdep --repo baseos/ bash"})
public final class InstalldepCommand extends DependencyQueryCommand {
    @Override
    Resolution resolve(Resolver resolver, List<String> requested) {
        return DependencyQuery.INSTALLDEP.resolve(resolver, requested, Set.of());
    }
}
