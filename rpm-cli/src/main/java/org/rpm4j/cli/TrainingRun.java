package org.rpm4j.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Terminal;

/** Runs the common commands on the samples in a directory, so that the launcher learns which classes to archive. */
final class TrainingRun {
    private TrainingRun() {}

    /** Takes the directory of samples, and a directory to work in, which the launcher removes. */
    public static void main(String[] args) throws IOException {
        String rpm = args[0] + "/sample.rpm";
        String work = args[1];
        Terminal silent = new Terminal(OutputStream.nullOutputStream(), false, OutputStream.nullOutputStream(), false);
        Main.run(silent, "query", "-i", "-l", rpm);
        Main.run(silent, "cpio", rpm);
        Main.run(silent, "verify", "--digests-only", "--json", rpm);
        Main.run(silent, "verify", "--key", args[0] + "/sample.asc", rpm);
        Main.run(silent, "installdep", "--help");
        Main.run(silent, "verify", "--key", args[0] + "/sample-ed25519.asc", rpm, rpm);
        Main.run(silent, "extract", "-C", work + "/files", rpm, args[0] + "/sample-xz.rpm");
        // The first run writes an index, and the second maps it.
        for (int run = 0; run < 2; run++)
            Main.run(silent, "installdep", "--repo", args[0] + "/sample.xml", "--cache", work, "app");
        Main.run(
                silent,
                "catalog",
                "add",
                "sample",
                args[0] + "/sample.xml",
                "--cache",
                work,
                "--catalog",
                work + "/catalog.db");
        Main.run(silent, "installdep", "--catalog", work + "/catalog.db", "app");
        Files.copy(Path.of(rpm), Files.createDirectories(Path.of(work, "repo")).resolve("sample.rpm"));
        Main.run(silent, "createrepo", work + "/repo");
        for (int run = 0; run < 2; run++)
            Main.run(silent, "plan", "install", "--repo", work + "/repo", "--cache", work, "*");
        Signals.FINISHED.countDown();
    }
}
