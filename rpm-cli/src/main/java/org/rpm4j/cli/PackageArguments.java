package org.rpm4j.cli;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.Failures;
import picocli.CommandLine.Parameters;

/** The packages that a command is given: files, folders and addresses. */
final class PackageArguments {
    @Parameters(
            arity = "1..*",
            paramLabel = "PKG",
            description = "A package file, an http(s) URL, or a folder of *.rpm files.")
    List<String> given = new ArrayList<>();

    /** What to do with each package. */
    @FunctionalInterface
    interface Action {
        void accept(RpmFile rpm) throws IOException;
    }

    static boolean isUrl(String argument) {
        return argument.startsWith("http://") || argument.startsWith("https://");
    }

    static RpmFile open(String argument, TagSelector selector, Limits limits) throws IOException {
        if (isUrl(argument)) return RpmFile.open(URI.create(argument), selector, limits);
        if (argument.equals("-")) return RpmFile.read(System.in, "<standard input>", selector, limits);
        Path path = Path.of(argument);
        if (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path))
            return RpmFile.open(path, selector, limits);
        InputStream pipe = new FileInputStream(argument);
        try {
            return RpmFile.read(pipe, argument, selector, limits);
        } catch (IOException e) {
            pipe.close();
            throw e;
        }
    }

    /** Returns the arguments with each folder replaced by the packages below it. */
    List<String> expand() throws IOException {
        List<String> all = new ArrayList<>();
        for (String argument : given) {
            if (isUrl(argument) || !Files.isDirectory(Path.of(argument))) {
                all.add(argument);
                continue;
            }
            List<Path> files = RpmFolder.list(Path.of(argument));
            if (files.isEmpty()) throw new IOException(argument + ": the folder holds no *.rpm file");
            files.forEach(file -> all.add(file.toString()));
        }
        return all;
    }

    /** Runs an action on each package in turn. One that fails gets a line on standard error and makes the status 1. */
    int forEach(Terminal terminal, TagSelector selector, Limits limits, Action action) throws IOException {
        int status = Subcommand.YES;
        for (String argument : expand()) {
            try (RpmFile rpm = open(argument, selector, limits)) {
                action.accept(rpm);
            } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
                Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
                terminal.flush();
                terminal.warn(
                        cause instanceof IOException failure
                                ? Failures.describe(failure)
                                : String.valueOf(e.getMessage()));
                status = Subcommand.NO;
            }
        }
        return status;
    }
}
