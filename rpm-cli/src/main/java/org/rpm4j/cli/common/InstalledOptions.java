package org.rpm4j.cli.common;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.io.Failures;
import picocli.CommandLine.Option;

/** Which system a command reads. */
public final class InstalledOptions {
    @Nullable
    Path system;

    private boolean several;

    @Option(
            names = {"--installed", "--root", "--dbpath"},
            paramLabel = "SYSTEM",
            description = "Read what is installed in a root folder, a database or an image.")
    public void choose(@Nullable Path path) {
        several |= system != null && !system.equals(path);
        system = path;
    }

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH|TAG",
            description = "Which image to read, if SYSTEM has several.")
    String platform = "";

    /** Whether some record was damaged. */
    public boolean incomplete;

    @FunctionalInterface
    public interface Use {
        int apply(InstalledSystem system) throws IOException;
    }

    /** Returns whether the call names a system, and refuses an option that would be idle without one. */
    public boolean isGiven() {
        if (system == null && !platform.isEmpty())
            throw new IllegalArgumentException("--platform needs an image, named with --installed");
        return system != null;
    }

    /** Runs work on the system. A damaged record gets a line, and makes the status 1. */
    public int with(Terminal terminal, Limits limits, Use use) throws IOException {
        if (system == null)
            throw new IllegalArgumentException("name a root folder, a database or an image with --installed");
        // To rpm, --dbpath is inside --root. Taking the last would read this machine's database.
        if (several)
            throw new IllegalArgumentException(
                    "name one system: --installed, --root and --dbpath mean the same, and a root's database is found in it");
        try (InstalledSystem opened = InstalledSystem.open(system, platform, limits)) {
            opened.warnings().forEach(terminal::warn);
            int status = use.apply(opened);
            terminal.flush();
            opened.damaged().forEach(error -> terminal.warn(Failures.describe(error)));
            incomplete = !opened.damaged().isEmpty();
            return incomplete ? Subcommand.NO : status;
        }
    }
}
