package org.rpm4j.cli;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The flags of {@code query} that choose what to print. */
enum QueryFlag {
    INFO("-i", "The descriptive fields."),
    LIST("-l", "The files."),
    CONFIGFILES("-c", "Only the configuration files."),
    DOCFILES("-d", "Only the documentation files."),
    LICENSEFILES("-L", "Only the licence files."),
    DUMP("", "The files with their attributes."),
    SCRIPTS("", "The scriptlets."),
    TRIGGERS("", "The triggers."),
    FILETRIGGERS("", "The file triggers."),
    CHANGELOG("", "The changelog."),
    REQUIRES("-R", "The requirements."),
    PROVIDES("-P", "The provides."),
    CONFLICTS("", "The conflicts."),
    OBSOLETES("", "The obsoletes."),
    RECOMMENDS("", "The recommendations."),
    SUGGESTS("", "The suggestions."),
    SUPPLEMENTS("", "What the package supplements."),
    ENHANCES("", "What the package enhances.");

    final String word = name().toLowerCase(Locale.ROOT);
    private final String letter;
    private final String description;

    QueryFlag(String letter, String description) {
        this.letter = letter;
        this.description = description;
    }

    static Optional<QueryFlag> of(String argument) {
        for (QueryFlag flag : values()) {
            if (flag.names().contains(argument)) return Optional.of(flag);
        }
        return Optional.empty();
    }

    private List<String> names() {
        return letter.isEmpty() ? List.of("--" + word) : List.of(letter, "--" + word);
    }

    /** Adds every flag to picocli's model of the command. */
    static CommandSpec addTo(CommandSpec command) {
        for (QueryFlag flag : values())
            command.addOption(OptionSpec.builder(flag.names().toArray(String[]::new))
                    .type(boolean.class)
                    .description(flag.description)
                    .build());
        return command;
    }
}
