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

/** The positional arguments that name packages: files, directories, URLs, or {@code -} for standard input. */
public final class PackageArguments {
    @Parameters(paramLabel = "PKG", description = "A package file, an http(s) URL, or a directory of *.rpm files.")
    public List<String> given = new ArrayList<>();

    private boolean incomplete;

    /** An action to run on each open package. */
    @FunctionalInterface
    public interface Action {
        void accept(RpmFile rpm) throws IOException;
    }

    public static RpmFile open(String argument, TagSelector selector, Limits limits) throws IOException {
        if (Arguments.isRemote(argument)) return RpmFile.open(Urls.parse(argument), selector, limits);
        if (argument.equals("-")) return RpmFile.read(System.in, "<standard input>", selector, limits);
        Path path = Arguments.path(argument);
        if (Files.isRegularFile(path) || !Files.exists(path) || Files.isDirectory(path))
            return RpmFile.open(path, selector, limits);
        InputStream pipe = new FileInputStream(path.toFile());
        try {
            return RpmFile.read(pipe, argument, selector, limits);
        } catch (IOException e) {
            pipe.close();
            throw e;
        }
    }

    /**
     * Returns whether the argument is a local file that can be opened repeatedly, unlike a pipe or a URL. A missing
     * path counts as a file.
     */
    public static boolean isFile(String argument) {
        if (Arguments.isRemote(argument) || argument.equals("-")) return false;
        Path path = Arguments.path(argument);
        return Files.isRegularFile(path) || !Files.exists(path);
    }

    /**
     * Returns the arguments with each directory replaced by the packages below it. Directories that cannot be searched
     * are reported on standard error.
     */
    public List<String> expand(Terminal terminal) throws IOException {
        if (given.isEmpty()) throw new IllegalArgumentException("name at least one package file, directory or URL");
        if (given.contains(""))
            throw new IllegalArgumentException("a package's path is empty; write . for the current directory");
        List<String> all = new ArrayList<>();
        for (String argument : given) {
            try {
                boolean directory = !Arguments.isRemote(argument) && Files.isDirectory(Arguments.path(argument));
                all.addAll(directory ? search(Arguments.path(argument), terminal) : List.of(argument));
            } catch (IOException e) {
                if (given.size() == 1) throw e;
                report(e, terminal);
            }
        }
        return all;
    }

    private List<String> search(Path directory, Terminal terminal) throws IOException {
        FolderListing listing = RpmFolder.search(directory);
        listing.linkedFolders()
                .forEach(link -> terminal.warn(link + ": not entered, because it is a link to a directory"));
        listing.errors().values().forEach(error -> report(error, terminal));
        if (listing.files().isEmpty()) throw new IOException(directory + ": the directory contains no *.rpm file");
        return listing.files().stream().map(Path::toString).toList();
    }

    private void report(IOException error, Terminal terminal) {
        terminal.warn(Failures.describe(error));
        incomplete = true;
    }

    /** Returns the exit status: 1 if a directory could not be searched, and otherwise 0. */
    public int status() {
        return incomplete ? Subcommand.EXIT_FAILED : Subcommand.EXIT_OK;
    }

    /**
     * Runs an action on each package in turn, and returns the exit status. A failure is reported on standard error, and
     * the remaining packages are still processed.
     */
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

    /** Returns a one-line description of why a package failed. */
    public static String describe(Exception e) {
        Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
        return cause instanceof IOException failure ? Failures.describe(failure) : Failures.reason(e);
    }
}
