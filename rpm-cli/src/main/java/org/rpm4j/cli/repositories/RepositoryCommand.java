package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.UnknownPackageException;
import picocli.CommandLine.Mixin;

/** A command that asks a resolver. An unknown name, or a package file that could not be read, makes the status 1. */
abstract class RepositoryCommand extends Subcommand {
    @Mixin
    RepositoryOptions repositories = new RepositoryOptions();

    abstract int answer(Resolver resolver, Terminal terminal) throws IOException;

    /** Returns what is asked for, if that may be a package file. */
    List<String> requests() throws IOException {
        return List.of();
    }

    @Override
    public final int run(Terminal terminal) throws IOException {
        Resolver resolver = repositories.resolver(requests(), terminal);
        try {
            int status = answer(resolver, terminal);
            return resolver.repositories().stream().allMatch(Repository::isComplete)
                            && !repositories.installed.incomplete
                    ? status
                    : NO;
        } catch (UnknownPackageException e) {
            terminal.warn(String.valueOf(e.getMessage()));
            return NO;
        } finally {
            resolver.warnings().forEach(terminal::warn);
        }
    }
}
