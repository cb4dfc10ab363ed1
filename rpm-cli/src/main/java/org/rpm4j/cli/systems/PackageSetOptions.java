package org.rpm4j.cli.systems;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.cli.common.InstalledOptions;
import org.rpm4j.cli.common.PackageArguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.metadata.RpmMetadata;
import picocli.CommandLine.Mixin;

/** The arguments that select a set of packages to inspect: either an installed system or package files. */
final class PackageSetOptions {
    @Mixin
    InstalledOptions installed = new InstalledOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    @FunctionalInterface
    interface FilesAction {
        /**
         * Processes the readable files and returns the exit status. {@code all} is false if some file was unreadable.
         */
        int apply(List<RpmMetadata> files, boolean all) throws IOException;
    }

    /**
     * Runs {@code ofSystem} if {@code --installed} was given, and otherwise {@code ofFiles}. The selector applies only
     * to package files.
     */
    int read(
            Terminal terminal,
            TagSelector selector,
            Limits limits,
            InstalledOptions.SystemAction ofSystem,
            FilesAction ofFiles)
            throws IOException {
        if (installed.isGiven() != packages.given.isEmpty())
            throw new IllegalArgumentException("name either package files or a system with --installed");
        if (installed.isGiven()) return installed.with(terminal, limits, ofSystem);
        List<RpmMetadata> read = new ArrayList<>();
        int status = packages.forEach(terminal, selector, limits, read::add);
        return Math.max(status, ofFiles.apply(read, status == Subcommand.EXIT_OK));
    }
}
