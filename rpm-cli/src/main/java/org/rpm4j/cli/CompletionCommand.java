package org.rpm4j.cli;

import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        description = "Print a script that enables tab completion in bash and zsh.",
        footer = {"", "Example:", "  source <(rpm4j completion)"})
final class CompletionCommand extends Subcommand {
    @Override
    public int run(Terminal terminal) {
        terminal.print(AutoComplete.bash("rpm4j", Commands.parser(Commands.NAMES)));
        return EXIT_OK;
    }
}
