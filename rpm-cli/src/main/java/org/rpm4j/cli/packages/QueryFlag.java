package org.rpm4j.cli.packages;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.query.QueryLayouts;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The flags of {@code query} that choose what to print. */
public enum QueryFlag {
    INFO("-i", "The descriptive fields."),
    LIST("-l", "The files."),
    CONFIGFILES("-c", "Only the configuration files."),
    DOCFILES("-d", "Only the documentation files."),
    LICENSEFILES("-L", "Only the licence files."),
    DUMP("", "The files with their attributes."),
    FILESBYPKG("", "The files, each after its package's name."),
    FILECAPS("", "The files with their capabilities."),
    FILECLASS("", "The files with their types."),
    FILEPROVIDE("", "The files with what each provides."),
    FILEREQUIRE("", "The files with what each requires."),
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
    ENHANCES("", "What the package enhances."),
    LAST("", "The time of installation, newest first."),
    XML("", "Every tag, in XML."),
    VERBOSE("-v", "Show files as 'ls -l' does, and the type of each dependency.");

    public final String word = name().toLowerCase(Locale.ROOT);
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

    /** Returns what the flag prints; empty for those that shape the list of files, which comes last. */
    Optional<QueryFormat> layout() {
        return Optional.ofNullable(
                switch (this) {
                    case INFO -> QueryLayouts.info();
                    case FILESBYPKG -> QueryLayouts.filesByPackage();
                    case FILECAPS -> QueryLayouts.fileCapabilities();
                    case FILECLASS, FILEPROVIDE, FILEREQUIRE -> QueryFormat.parse("[%{FILENAMES}\t%{" + word + "}\n]");
                    case SCRIPTS -> QueryLayouts.scripts();
                    case TRIGGERS -> QueryLayouts.triggers();
                    case FILETRIGGERS -> QueryLayouts.fileTriggers();
                    case CHANGELOG -> QueryLayouts.changelog();
                    case REQUIRES -> QueryLayouts.dependencies(DependencyKind.REQUIRES);
                    case PROVIDES -> QueryLayouts.dependencies(DependencyKind.PROVIDES);
                    case CONFLICTS -> QueryLayouts.dependencies(DependencyKind.CONFLICTS);
                    case OBSOLETES -> QueryLayouts.dependencies(DependencyKind.OBSOLETES);
                    case RECOMMENDS -> QueryLayouts.dependencies(DependencyKind.RECOMMENDS);
                    case SUGGESTS -> QueryLayouts.dependencies(DependencyKind.SUGGESTS);
                    case SUPPLEMENTS -> QueryLayouts.dependencies(DependencyKind.SUPPLEMENTS);
                    case ENHANCES -> QueryLayouts.dependencies(DependencyKind.ENHANCES);
                    case LAST -> QueryLayouts.installTime();
                    case XML -> QueryLayouts.xml();
                    case LIST, CONFIGFILES, DOCFILES, LICENSEFILES, DUMP, VERBOSE -> null;
                });
    }

    /** Adds every flag to picocli's model of the command. */
    public static CommandSpec addTo(CommandSpec command) {
        for (QueryFlag flag : values())
            command.addOption(OptionSpec.builder(flag.names().toArray(String[]::new))
                    .type(boolean.class)
                    .description(flag.description)
                    .build());
        return command;
    }
}
