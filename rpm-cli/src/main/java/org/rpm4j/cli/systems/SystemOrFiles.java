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

/** The packages that a command describes: those of a system, or package files. */
final class SystemOrFiles {
    @Mixin
    InstalledOptions installed = new InstalledOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    @FunctionalInterface
    interface UseFiles {
        /** Takes the files that could be read, and whether all could. */
        int apply(List<RpmMetadata> files, boolean all) throws IOException;
    }

    /** Runs the work that fits the call. The selector is for the files. */
    int read(Terminal terminal, TagSelector selector, Limits limits, InstalledOptions.Use ofSystem, UseFiles ofFiles)
            throws IOException {
        if (installed.isGiven() != packages.given.isEmpty())
            throw new IllegalArgumentException("name either package files or a system with --installed");
        if (installed.isGiven()) return installed.with(terminal, limits, ofSystem);
        List<RpmMetadata> read = new ArrayList<>();
        int status = packages.forEach(terminal, selector, limits, read::add);
        return Math.max(status, ofFiles.apply(read, status == Subcommand.YES));
    }
}
