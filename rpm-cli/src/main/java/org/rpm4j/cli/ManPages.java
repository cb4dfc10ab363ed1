package org.rpm4j.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes a man page for each command from its help. It runs during the build, and is not part of the jar. */
final class ManPages {
    private ManPages() {}

    public static void main(String[] args) throws IOException {
        write(Commands.parser(Commands.NAMES), Files.createDirectories(Path.of(args[0])));
    }

    private static void write(CommandLine command, Path directory) throws IOException {
        CommandSpec spec = command.getCommandSpec();
        StringBuilder page =
                new StringBuilder(".TH " + spec.qualifiedName("-").toUpperCase(Locale.ROOT) + " 1\n.nh\n.ad l\n");
        String description = String.join(" ", spec.usageMessage().description());
        page.append(
                ".SH NAME\n" + escaped(spec.qualifiedName("-") + " - " + description.replaceFirst("\\.( .*)?$", "")));
        page.append(".SH SYNOPSIS\n" + escaped(command.getHelp().synopsis(0).replaceAll("\\s+", " ")));
        page.append(".SH DESCRIPTION\n" + escaped(description) + ".SH OPTIONS\n");
        spec.positionalParameters()
                .forEach(parameter -> page.append(item(parameter.paramLabel(), parameter.description())));
        spec.options().stream()
                .filter(option -> !option.hidden())
                .forEach(option -> page.append(item(
                        String.join(", ", option.names())
                                + (option.arity().max() == 0 ? "" : " " + option.paramLabel()),
                        option.description())));
        if (!command.getSubcommands().isEmpty()) page.append(".SH COMMANDS\n");
        for (CommandLine inner : command.getSubcommands().values()) {
            page.append(item(
                    inner.getCommandSpec().qualifiedName("-") + "(1)",
                    inner.getCommandSpec().usageMessage().description()));
            write(inner, directory);
        }
        page.append(".SH NOTES\n.nf\n");
        Stream.of(spec.usageMessage().footer()).dropWhile(String::isEmpty).forEach(line -> page.append(escaped(line)));
        Files.writeString(directory.resolve(spec.qualifiedName("-") + ".1"), page + ".fi\n");
    }

    private static String item(String name, String[] description) {
        return ".TP\n.B\n" + escaped(name)
                + escaped(String.join(" ", description).replace("%%", "%"));
    }

    /** Returns a line of plain text, in which roff finds no request or escape. */
    private static String escaped(String text) {
        return "\\&"
                + text.stripTrailing().replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq") + "\n";
    }
}
