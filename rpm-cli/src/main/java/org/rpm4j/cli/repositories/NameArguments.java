package org.rpm4j.cli.repositories;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.TextFiles;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The package names given as arguments or with {@code --from-file}. */
public final class NameArguments {
    @Parameters(paramLabel = "NAME", description = "A package's name or NEVRA, or the path of a package file.")
    List<String> given = new ArrayList<>();

    @Option(
            names = "--from-file",
            paramLabel = "FILE",
            description = "Read more package names from this file, in which # starts a comment. May be repeated.")
    List<Path> files = new ArrayList<>();

    /** Cached, because a list that comes from a pipe can be read only once. */
    private @Nullable List<String> all;

    /**
     * Returns all names. Throws if {@code --from-file} was given and there are none, because many commands treat no
     * names as all packages.
     */
    public List<String> all() throws IOException {
        if (all != null) return all;
        List<String> names = new ArrayList<>(given);
        for (Path file : files) names.addAll(TextFiles.readRequests(file));
        if (names.isEmpty() && !files.isEmpty())
            throw new RpmFormatException(files.get(0).toString(), "the list names no package");
        // Normalise the path, because a repository identifies a package file by that form.
        names.replaceAll(name -> isPackageFile(name) ? Path.of(name).toString() : name);
        all = List.copyOf(names);
        return all;
    }

    public static boolean isPackageFile(String name) {
        return name.endsWith(".rpm") && new File(name).isFile();
    }
}
