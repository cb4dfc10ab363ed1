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

/** The names that a command is given, directly or in files. */
public final class NameArguments {
    @Parameters(paramLabel = "NAME", description = "A package's name or NEVRA.")
    List<String> given = new ArrayList<>();

    @Option(
            names = "--from-file",
            paramLabel = "FILE",
            description = "Take more names from a file; # starts a comment.")
    List<Path> files = new ArrayList<>();

    /** Kept, since a list may come from a pipe. */
    private @Nullable List<String> all;

    /** Returns the names. A list that was given and is empty is an error, since no names often means everything. */
    public List<String> all() throws IOException {
        if (all != null) return all;
        List<String> names = new ArrayList<>(given);
        for (Path file : files) names.addAll(TextFiles.readRequests(file));
        if (names.isEmpty() && !files.isEmpty())
            throw new RpmFormatException(files.get(0).toString(), "the list names no package");
        // A repository knows a file by its path in this form.
        names.replaceAll(name -> isPackageFile(name) ? Path.of(name).toString() : name);
        all = List.copyOf(names);
        return all;
    }

    static boolean isPackageFile(String name) {
        return name.endsWith(".rpm") && new File(name).isFile();
    }
}
