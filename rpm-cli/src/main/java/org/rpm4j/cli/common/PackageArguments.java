package org.rpm4j.cli.common;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.FolderListing;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import picocli.CommandLine.Parameters;

/** The packages that a command is given: files, folders and addresses. */
public final class PackageArguments {
    @Parameters(paramLabel = "PKG", description = "A package file, an http(s) URL, or a folder of *.rpm files.")
    public List<String> given = new ArrayList<>();

    private boolean incomplete;

    /** What to do with each package. */
    @FunctionalInterface
    public interface Action {
        void accept(RpmFile rpm) throws IOException;
    }

    public static RpmFile open(String argument, TagSelector selector, Limits limits) throws IOException {
        if (Arguments.isRemote(argument)) return RpmFile.open(Urls.parse(argument), selector, limits);
        if (argument.equals("-")) return RpmFile.read(System.in, "<standard input>", selector, limits);
        Path path = Arguments.path(argument);
        if (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path))
            return RpmFile.open(path, selector, limits);
        InputStream pipe = new FileInputStream(path.toFile());
        try {
            return RpmFile.read(pipe, argument, selector, limits);
        } catch (IOException e) {
            pipe.close();
            throw e;
        }
    }

    /** Returns whether the argument can be opened more than once, as a pipe or a URL cannot. */
    public static boolean isFile(String argument) {
        if (Arguments.isRemote(argument) || argument.equals("-")) return false;
        Path path = Arguments.path(argument);
        return Files.isRegularFile(path) || !Files.exists(path);
    }

    /**
     * Returns the arguments with each folder replaced by the packages below it. What cannot be searched gets a line.
     */
    public List<String> expand(Terminal terminal) throws IOException {
        if (given.isEmpty()) throw new IllegalArgumentException("name at least one package file, folder or URL");
        if (given.contains(""))
            throw new IllegalArgumentException("a package's path is empty; write . for the current folder");
        List<String> all = new ArrayList<>();
        for (String argument : given) {
            try {
                boolean folder = !Arguments.isRemote(argument) && Files.isDirectory(Arguments.path(argument));
                all.addAll(folder ? search(Arguments.path(argument), terminal) : List.of(argument));
            } catch (IOException e) {
                if (given.size() == 1) throw e;
                report(e, terminal);
            }
        }
        return all;
    }

    private List<String> search(Path folder, Terminal terminal) throws IOException {
        FolderListing listing = RpmFolder.search(folder);
        listing.linkedFolders()
                .forEach(link -> terminal.warn(link + ": not entered, because it is a link to a folder"));
        listing.errors().values().forEach(error -> report(error, terminal));
        if (listing.files().isEmpty()) throw new IOException(folder + ": the folder holds no *.rpm file");
        return listing.files().stream().map(Path::toString).toList();
    }

    private void report(IOException error, Terminal terminal) {
        terminal.warn(Failures.describe(error));
        incomplete = true;
    }

    /** Returns 1 if a folder could not be searched, and else 0. */
    public int status() {
        return incomplete ? Subcommand.NO : Subcommand.YES;
    }

    /** Runs an action on each package in turn. One that fails gets a line on standard error and makes the status 1. */
    public int forEach(Terminal terminal, TagSelector selector, Limits limits, Action action) throws IOException {
        List<String> arguments = expand(terminal);
        int status = status();
        for (String argument : arguments) {
            try (RpmFile rpm = open(argument, selector, limits)) {
                action.accept(rpm);
            } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
                terminal.flush();
                terminal.warn(describe(e));
                status = Math.max(status, Subcommand.statusOf(e));
            }
        }
        return status;
    }

    /** Returns the line that tells why one package failed. */
    public static String describe(Exception e) {
        Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
        return cause instanceof IOException failure ? Failures.describe(failure) : Failures.reason(e);
    }
}
