package org.rpm4j.cli;

import java.io.OutputStream;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Terminal;

/** Runs the common commands on the samples in a folder, so that the launcher learns which classes to archive. */
final class TrainingRun {
    private TrainingRun() {}

    /** Takes the folder of samples, and a folder to work in, which the launcher removes. */
    public static void main(String[] args) {
        String rpm = args[0] + "/sample.rpm";
        String work = args[1];
        Terminal nowhere = new Terminal(OutputStream.nullOutputStream(), false, OutputStream.nullOutputStream(), false);
        Main.run(nowhere, "query", "-i", "-l", rpm);
        Main.run(nowhere, "cpio", rpm);
        Main.run(nowhere, "verify", "--digests-only", "--json", rpm);
        Main.run(nowhere, "verify", "--key", args[0] + "/sample.asc", rpm);
        Main.run(nowhere, "installdep", "--help");
        Main.run(nowhere, "verify", "--key", args[0] + "/sample-ed25519.asc", rpm, rpm);
        Main.run(nowhere, "extract", "-C", work + "/files", rpm, args[0] + "/sample-xz.rpm");
        // The first run writes an index, and the second maps it.
        for (int run = 0; run < 2; run++)
            Main.run(nowhere, "installdep", "--repo", args[0] + "/sample.xml", "--cache", work, "app");
        Main.run(
                nowhere,
                "catalog",
                "add",
                "sample",
                args[0] + "/sample.xml",
                "--cache",
                work,
                "--catalog",
                work + "/catalog.db");
        Main.run(nowhere, "installdep", "--catalog", work + "/catalog.db", "app");
        Signals.FINISHED.countDown();
    }
}
