package org.rpm4j.maven;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.RpmBuilder;

/**
 * One {@code <file>} element in the {@code <files>} parameter of the {@code package} goal. {@code <target>} is the
 * absolute path at which it is installed. It needs exactly one of: {@code <source>} (a local file, directory tree or
 * glob), {@code <artifact>} or {@code <dependencies>} (true for what the project builds or needs at run time; they may
 * be combined), {@code <link>} (the target of a symbolic link), {@code <hardLink>}, or a {@code <type>} of {@code dir}
 * or {@code ghost}. The other types are {@code config}, {@code noreplace}, {@code missingok}, {@code doc} and
 * {@code license}; commas separate several. {@code <mode>} and {@code <directoryMode>} are octal, and {@code <owner>}
 * and {@code <group>} default to those of the goal. The other attributes are {@code <capabilities>}, {@code <language>}
 * and {@code <modified>}. {@code <classifier>} selects an attached artifact, {@code <stripVersion>} shortens the names
 * of artifacts, and {@code <ownDirectories>} may be false for a tree, or true for a single file. {@code <includes>} and
 * {@code <excludes>} filter a tree or the dependencies.
 *
 * @since 1.1
 */
public final class Entry {
    private static final Map<String, Consumer<FileOptions>> TYPES = Map.of(
            "config",
            FileOptions::config,
            "noreplace",
            FileOptions::noReplace,
            "missingok",
            FileOptions::missingOk,
            "doc",
            FileOptions::doc,
            "license",
            FileOptions::license,
            "dir",
            options -> {},
            "ghost",
            options -> {});

    private @Nullable File source;
    private String target = "";
    private String link = "";
    private String type = "";
    private String mode = "";
    private String owner = "";
    private String group = "";
    String hardLink = "";
    boolean artifact;
    String classifier = "";
    boolean dependencies;
    boolean stripVersion;
    List<String> includes = List.of();
    List<String> excludes = List.of();
    String directoryMode = "";

    /** Null unless it is set, because a tree owns its directories by default and a single file does not. */
    @Nullable
    Boolean ownDirectories;

    String capabilities = "";
    String language = "";
    String modified = "";

    /** The attributes of the entries that set none. A value is "" if it is unset. */
    record Defaults(String owner, String group, String mode, String directoryMode) {}

    /** Creates an empty entry. Maven calls this constructor and then injects the fields. */
    public Entry() {}

    void addTo(RpmBuilder builder, Defaults defaults, ProjectArtifacts artifacts, UnaryOperator<String> expand) {
        String path = expand.apply(target).replaceAll("//+", "/");
        if (path.contains("${"))
            throw new IllegalArgumentException("the <target> " + path + " has a property that is not set");
        RpmMacros.warnOf("The file " + path, path + " " + link + " " + hardLink, artifacts.warnings());
        List<String> types = Stream.of(type.toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
        if (Stream.of(
                                source != null,
                                artifact || dependencies,
                                !link.isEmpty(),
                                !hardLink.isEmpty(),
                                types.contains("dir"),
                                types.contains("ghost"))
                        .filter(given -> given)
                        .count()
                != 1)
            throw new IllegalArgumentException(
                    "the file " + path
                            + " needs just one of <source>, <artifact> or <dependencies>, <link>, <hardLink>, and the <type> dir or ghost");
        if ((!artifact && !classifier.isEmpty()) || (stripVersion && !artifact && !dependencies))
            throw new IllegalArgumentException(
                    "the file " + path + " has a <classifier> or <stripVersion>, but no <artifact>");
        if (Stream.concat(includes.stream(), excludes.stream())
                .anyMatch(pattern -> pattern != null && pattern.matches("(?s).*%(regex|ant)\\[.*")))
            throw new IllegalArgumentException(
                    "the patterns of " + path + " may have * and ?, but not %regex[] or %ant[]");
        Consumer<FileOptions> options = file -> apply(file, types, defaults);
        Consumer<FileOptions> filtered =
                options.andThen(file -> file.include(Words.items(includes).toArray(String[]::new))
                        .exclude(Words.items(excludes).toArray(String[]::new)));
        if (artifact || dependencies) {
            addArtifacts(builder, path, artifacts, dependencies ? options : filtered);
        } else if (!link.isEmpty()) {
            builder.addSymlink(
                    path.endsWith("/")
                            ? path + expand.apply(link).replaceFirst("/+$", "").replaceFirst(".*/", "")
                            : path,
                    expand.apply(link),
                    filtered);
        } else if (!hardLink.isEmpty()) {
            if (!(type + mode + owner + group + capabilities + language + modified).isEmpty())
                throw new IllegalArgumentException("the hard link " + path + " cannot have attributes of its own");
            builder.addHardLink(path, expand.apply(hardLink));
        } else if (types.contains("dir")) {
            builder.addFolder(path, filtered);
        } else if (source == null) {
            builder.addGhost(path, filtered);
        } else {
            addSource(builder, path, source, filtered);
            if (source.isFile() && Files.isSymbolicLink(source.toPath()))
                artifacts
                        .warnings()
                        .accept("The <source> " + source
                                + " is a link, and is packaged as a copy; use <link> to keep it");
        }
        boolean isSingle = source == null ? !dependencies && !types.contains("dir") : source.isFile();
        if (isSingle) addDirectoryOf(path, builder, defaults, artifacts);
        if (!directoryMode.isEmpty() && hasReadWithoutExecute(octal(directoryMode)))
            artifacts
                    .warnings()
                    .accept("The <directoryMode> " + directoryMode + " of " + path
                            + " lets some users list a directory but not enter it");
    }

    private static boolean hasReadWithoutExecute(int permissions) {
        int executeForReaders = (permissions & 0444) >> 2;
        return (permissions & executeForReaders) != executeForReaders;
    }

    private void addSource(RpmBuilder builder, String path, File given, Consumer<FileOptions> options) {
        String text = given.getPath();
        int wildcard = given.exists() ? -1 : text.replace('?', '*').indexOf('*');

        if (wildcard < 0) {
            if (given.isDirectory()) builder.addTree(path, given.toPath(), options);
            else builder.addFile(path.endsWith("/") ? path + given.getName() : path, given.toPath(), options);
            return;
        }
        if (!includes.isEmpty())
            throw new IllegalArgumentException("the file " + path + " has both a glob and <includes>");
        int slash = text.lastIndexOf(File.separatorChar, wildcard);
        builder.addTree(
                path,
                Path.of(text.substring(0, slash + 1)),
                options.andThen(file -> file.include(text.substring(slash + 1) + "/")));
    }

    /** Adds the directory of a single file as an empty tree, because a tree leaves the system's directories alone. */
    private void addDirectoryOf(String path, RpmBuilder builder, Defaults defaults, ProjectArtifacts artifacts) {
        if (!Objects.requireNonNullElse(ownDirectories, !directoryMode.isEmpty())) return;
        String permissions = Stream.of(directoryMode, defaults.directoryMode())
                .filter(given -> !given.isEmpty())
                .findFirst()
                .orElse("755");
        builder.addTree(
                path.substring(0, path.lastIndexOf('/') + 1),
                artifacts.emptyDirectory(),
                directory -> directory
                        .folderMode(octal(permissions))
                        .owner(account(owner, defaults.owner()))
                        .group(account(group, defaults.group())));
    }

    /** As in a spec file, "-" stands for the default. */
    private static String account(String own, String otherwise) {
        return Stream.of(own, otherwise)
                .filter(name -> !name.matches("-?"))
                .findFirst()
                .orElse("root");
    }

    private void addArtifacts(
            RpmBuilder builder, String path, ProjectArtifacts artifacts, Consumer<FileOptions> options) {
        String directory = path.endsWith("/") ? path : path + "/";
        if (dependencies)
            artifacts
                    .dependencies(Words.items(includes), Words.items(excludes), stripVersion)
                    .forEach((name, file) -> builder.addFile(directory + name, file, options));
        if (artifact) {
            Artifact own = artifacts.own(classifier);
            builder.addFile(
                    dependencies || path.endsWith("/")
                            ? directory + ProjectArtifacts.fileName(own, stripVersion)
                            : path,
                    own.getFile().toPath(),
                    options);
        }
        if (dependencies) builder.addTree(directory, artifacts.emptyDirectory(), options);
    }

    private void apply(FileOptions options, List<String> types, Defaults defaults) {
        String directories = directoryMode.isEmpty() ? defaults.directoryMode() : directoryMode;
        String otherwise = types.contains("dir") ? directories : link.isEmpty() ? defaults.mode() : "";
        String own = mode.isEmpty() ? otherwise : mode;
        if (!own.isEmpty()) options.mode(octal(own));
        if (!directories.isEmpty()) options.folderMode(octal(directories));
        options.owner(account(owner, defaults.owner()))
                .group(account(group, defaults.group()))
                .language(language);
        if (Boolean.FALSE.equals(ownDirectories)) options.withoutFolders();
        if (!capabilities.isEmpty()) options.capabilities(capabilities);
        if (!modified.isEmpty()) options.modified(Times.parse("<modified>", modified));
        types.forEach(word -> Words.choose("the type of " + target, word, TYPES).accept(options));
    }

    private int octal(String digits) {
        if (!digits.matches("[0-7]{1,5}"))
            throw new IllegalArgumentException("the mode of " + target + " must be octal, not " + digits);
        return Integer.parseInt(digits, 8);
    }
}
