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
    INFO("-i", "Show package information, such as name, version and description."),
    LIST("-l", "List the files."),
    CONFIGFILES("-c", "List only the configuration files."),
    DOCFILES("-d", "List only the documentation files."),
    LICENSEFILES("-L", "List only the licence files."),
    ARTIFACTFILES("-A", "List only the artifact files, such as build-id links."),
    STATE("-s", "List the files with their installation states."),
    DUMP("", "List the files with their attributes."),
    FILESBYPKG("", "List the files, each preceded by its package's name."),
    NOGHOST("", "Leave ghost files out of a file list."),
    NOCONFIG("", "Leave configuration files out of a file list."),
    NOARTIFACT("", "Leave artifact files out of a file list."),
    FILECOLOR("", "List the files with their colours, which tell 32-bit from 64-bit programs."),
    FILECAPS("", "List the files with their POSIX capabilities."),
    FILECLASS("", "List the files with their classes (file types)."),
    FILEPROVIDE("", "List the files with what each provides."),
    FILEREQUIRE("", "List the files with what each requires."),
    SCRIPTS("", "Show the scriptlets."),
    TRIGGERS("", "Show the trigger scripts."),
    FILETRIGGERS("", "Show the file trigger scripts."),
    CHANGELOG("", "Show the changelog."),
    REQUIRES("-R", "List the capabilities that the package requires."),
    PROVIDES("-P", "List the capabilities that the package provides."),
    CONFLICTS("", "List the capabilities that the package conflicts with."),
    OBSOLETES("", "List the packages that the package obsoletes."),
    RECOMMENDS("", "List the capabilities that the package recommends."),
    SUGGESTS("", "List the capabilities that the package suggests."),
    SUPPLEMENTS("", "List the capabilities that the package supplements."),
    ENHANCES("", "List the capabilities that the package enhances."),
    LAST("", "Show install times, and sort the packages newest first."),
    XML("", "Print every header tag as XML."),
    VERBOSE("-v", "List files in the style of 'ls -l', and show the type of each dependency.");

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

    /**
     * Returns the layout that the flag prints. It is empty for {@code --verbose} and for the flags that control the
     * file list, which is printed last.
     */
    Optional<QueryFormat> layout() {
        return Optional.ofNullable(
                switch (this) {
                    case INFO -> QueryLayouts.info();
                    case FILESBYPKG -> QueryLayouts.filesByPackage();
                    case FILECAPS -> QueryLayouts.fileCapabilities();
                    case FILECLASS, FILEPROVIDE, FILEREQUIRE -> QueryFormat.parse("[%{FILENAMES}\t%{" + word + "}\n]");
                    case FILECOLOR -> QueryFormat.parse("[%{FILENAMES}\t%{FILECOLORS}\n]");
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
                    case LIST,
                            CONFIGFILES,
                            DOCFILES,
                            LICENSEFILES,
                            ARTIFACTFILES,
                            STATE,
                            DUMP,
                            NOGHOST,
                            NOCONFIG,
                            NOARTIFACT,
                            VERBOSE -> null;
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
