package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.UnknownPackageException;
import picocli.CommandLine.Mixin;

/**
 * The base class of commands that query a {@link Resolver}. An unknown name or an unreadable package file makes the
 * exit status 1.
 */
abstract class RepositoryCommand extends Subcommand {
    @Mixin
    ResolverOptions repositories = new ResolverOptions();

    abstract int execute(Resolver resolver, Terminal terminal) throws IOException;

    /** Returns the requested names, for commands that accept package files among them. */
    List<String> requests() throws IOException {
        return List.of();
    }

    @Override
    public int run(Terminal terminal) throws IOException {
        Resolver resolver = repositories.resolver(requests(), terminal);
        try {
            int status = execute(resolver, terminal);
            return resolver.repositories().stream().allMatch(Repository::isComplete)
                            && !repositories.installed.incomplete
                    ? status
                    : EXIT_FAILED;
        } catch (UnknownPackageException e) {
            terminal.warn(String.valueOf(e.getMessage()));
            return EXIT_FAILED;
        } finally {
            resolver.warnings().forEach(terminal::warn);
        }
    }
}
