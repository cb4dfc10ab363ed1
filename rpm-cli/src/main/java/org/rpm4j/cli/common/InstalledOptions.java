package org.rpm4j.cli.common;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.io.Failures;
import picocli.CommandLine.Option;

/** The options that select an installed system: a root directory, an rpm database or a container image. */
public final class InstalledOptions {
    @Nullable
    Path system;

    private boolean several;

    @Option(
            names = {"--installed", "-r", "--root", "--dbpath"},
            paramLabel = "SYSTEM",
            description = "Read the installed packages of a root directory, an rpm database or a container image.")
    public void choose(@Nullable Path path) {
        several |= system != null && !system.equals(path);
        system = path;
    }

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH|TAG",
            description = "Select an image by platform or tag, if the path given to --installed contains several.")
    String platform = "";

    /** Whether a damaged database record was skipped. */
    public boolean incomplete;

    @FunctionalInterface
    public interface SystemAction {
        int apply(InstalledSystem system) throws IOException;
    }

    public boolean hasSystem() {
        return system != null;
    }

    public String platform() {
        return platform;
    }

    /** Returns whether a system was given. Throws if {@code --platform} was given without one. */
    public boolean isGiven() {
        if (system == null && !platform.isEmpty())
            throw new IllegalArgumentException("--platform needs an image, named with --installed");
        return system != null;
    }

    /** Opens the system and runs an action on it. Each damaged record is reported, and makes the exit status 1. */
    public int with(Terminal terminal, Limits limits, SystemAction use) throws IOException {
        if (system == null)
            throw new IllegalArgumentException(
                    "name a root directory, an rpm database or a container image with --installed");
        // rpm resolves --dbpath inside --root. Letting the last option win would read the host's database.
        if (several)
            throw new IllegalArgumentException(
                    "name one system: --installed, --root and --dbpath mean the same, and a root's database is found in it");
        try (InstalledSystem opened = InstalledSystem.open(system, platform, limits)) {
            opened.warnings().forEach(terminal::warn);
            int status = use.apply(opened);
            terminal.flush();
            opened.damaged().forEach(error -> terminal.warn(Failures.describe(error)));
            incomplete = !opened.damaged().isEmpty();
            return incomplete ? Subcommand.EXIT_FAILED : status;
        }
    }

    /** Goes on as if no system had been named. */
    public void clear() {
        system = null;
        platform = "";
    }
}
