package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import picocli.CommandLine.Command;

@Command(
        description = "Find one set of packages that installs the names together, in install order. A"
                + " name may also be a pattern, a capability, a path, an @group or a package file.",
        footer = {"", "Example:", "  rpm4j installdep --repo baseos/ bash"})
public final class InstalldepCommand extends DependencyQueryCommand {
    @Override
    Resolution ask(Resolver resolver, List<String> asked) {
        return DependencyQuery.INSTALLDEP.ask(resolver, asked, Set.of());
    }

    @Override
    List<String> requests() throws IOException {
        return names.all();
    }
}
