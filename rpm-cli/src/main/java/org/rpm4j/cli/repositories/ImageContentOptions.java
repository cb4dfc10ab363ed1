package org.rpm4j.cli.repositories;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.image.ImageBuilder;
import org.rpm4j.internal.text.Syntax;
import picocli.CommandLine.Option;

/** The options of {@code image} that add files and set up the container. */
final class ImageContentOptions {
    @Option(
            names = {"-t", "--tag"},
            paramLabel = "NAME:TAG",
            description = "Name the image. May be repeated.")
    List<String> tags = new ArrayList<>();

    @Option(
            names = "--entrypoint",
            paramLabel = "WORD",
            description =
                    "The program that a container runs. Repeat it for each argument. It drops the base's command, and an empty value clears both.")
    List<String> entrypoint = new ArrayList<>();

    @Option(
            names = "--cmd",
            paramLabel = "WORD",
            description = "The default command of a container. Repeat it for each argument.")
    List<String> command = new ArrayList<>();

    @Option(names = "--user", paramLabel = "USER[:GROUP]", description = "The account that a container runs as.")
    @Nullable
    String user;

    @Option(names = "--workdir", paramLabel = "PATH", description = "The working directory of a container.")
    @Nullable
    String workingDirectory;

    @Option(
            names = "--env",
            paramLabel = "NAME=VALUE",
            description = "Set an environment variable of a container. May be repeated.")
    Map<String, String> environment = new LinkedHashMap<>();

    @Option(names = "--label", paramLabel = "NAME=VALUE", description = "Set a label of the image. May be repeated.")
    Map<String, String> labels = new LinkedHashMap<>();

    @Option(
            names = "--add",
            paramLabel = "PATH=SOURCE",
            description =
                    "Put a local file or directory at PATH in the image, owned by root. A PATH that ends with / is the directory for a file. May be repeated.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--add-dir",
            paramLabel = "PATH=USER[:GROUP]",
            description = "Add a directory with this owner and the mode 0755. May be repeated.")
    Map<String, String> directories = new LinkedHashMap<>();

    @Option(names = "--add-link", paramLabel = "PATH=TARGET", description = "Add a symbolic link. May be repeated.")
    Map<String, String> links = new LinkedHashMap<>();

    @Option(
            names = "--add-user",
            paramLabel = "NAME=ID",
            description = "Add a user and a group with this name and number. May be repeated.")
    Map<String, Long> users = new LinkedHashMap<>();

    @Option(
            names = {"--nodocs", "--excludedocs"},
            description = "Leave out the packages' documentation.")
    boolean noDocumentation;

    @Option(
            names = "--languages",
            paramLabel = "LOCALE",
            split = "[,:]",
            splitSynopsisLabel = ",",
            description = "Install only the translations for these locales, such as en_US.")
    List<String> languages = new ArrayList<>();

    void applyTo(ImageBuilder image) {
        tags.forEach(image::tag);
        if (!entrypoint.isEmpty())
            image.entrypoint(entrypoint.equals(List.of("")) ? new String[0] : entrypoint.toArray(String[]::new));
        if (!command.isEmpty()) image.command(command.toArray(String[]::new));
        if (user != null) image.user(user);
        if (workingDirectory != null) image.workingDirectory(workingDirectory);
        environment.forEach(image::environment);
        labels.forEach(image::label);
        for (String file : files) {
            String[] parts = file.split("=", 2);
            if (parts.length < 2 || parts[1].isEmpty())
                throw new IllegalArgumentException("--add takes PATH=SOURCE, not " + Syntax.quote(file));
            image.addFile(parts[0], Arguments.path(parts[1]));
        }
        directories.forEach((path, owner) -> image.addDirectory(path, 0755, owner));
        links.forEach(image::addSymlink);
        users.forEach(image::addUser);
        if (noDocumentation) image.withoutDocumentation();
        if (!languages.isEmpty()) image.languages(languages.toArray(String[]::new));
    }
}
