package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rpm4j.testkit.Run;
import picocli.CommandLine;

class HelpTest {
    static Stream<CommandLine> commands() {
        return withSubcommands(Commands.parser(Commands.NAMES));
    }

    private static Stream<CommandLine> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(HelpTest::withSubcommands));
    }

    @ParameterizedTest(name = "command {index}")
    @MethodSource("commands")
    void helpHasAnExampleWhoseOptionsExist(CommandLine command) {
        String name = command.getCommandSpec().qualifiedName();
        List<String> words = List.of((name + " --help").split(" ", -1));
        Run help = Cli.run(words.subList(1, words.size()));
        assertThat(help.status()).as(name).isZero();
        assertThat(help.out()).startsWith("Usage: " + name).contains("Example:");
        String example = help.out().substring(help.out().indexOf("Example:"));
        assertThat(example).contains(name);
        if (!command.getSubcommands().isEmpty()) return;
        assertThat(Pattern.compile(" (--[a-z-]+)")
                        .matcher(example.split(" -- ", -1)[0])
                        .results()
                        .map(option -> option.group(1)))
                .as(name)
                .allMatch(command.getCommandSpec().optionsMap()::containsKey);
    }
}
