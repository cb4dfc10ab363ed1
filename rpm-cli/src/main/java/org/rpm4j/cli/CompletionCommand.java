package org.rpm4j.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        description = "Print a script that turns on completion in bash and zsh.",
        footer = {"", "Example:", "  source <(rpm4j completion)"})
final class CompletionCommand extends Subcommand {
    @Override
    int run(Terminal terminal) {
        terminal.print(AutoComplete.bash("rpm4j", Commands.parser(Commands.NAMES)));
        return YES;
    }
}
