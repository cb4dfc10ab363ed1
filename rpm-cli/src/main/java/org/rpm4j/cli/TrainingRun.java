package org.rpm4j.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.write.RpmBuilder;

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
        resolve(silent, Path.of(args[0]), work);
        Signals.FINISHED.countDown();
    }

    /** Publishes a repository with the features of a distribution's, and asks the usual questions of it. */
    private static void resolve(Terminal silent, Path samples, String work) throws IOException {
        Path repo = Files.createDirectories(Path.of(work, "repo"));
        Files.copy(samples.resolve("sample.rpm"), repo.resolve("sample.rpm"));

        for (String version : List.of("1", "2")) {
            for (String name : List.of("tool", "editor", "pager"))
                RpmBuilder.of(name, version, "1")
                        .provides("program = " + version)
                        .obsoletes("old < 1")
                        .writeTo(repo);
            RpmBuilder.of("hello", version, "1")
                    .epoch(2)
                    .requires("program", "(tool if pager)", "(editor >= 1 with editor < 3)")
                    .recommends("pager")
                    .conflicts("old")
                    .writeTo(repo);
        }
        Main.run(
                silent,
                "createrepo",
                "--modules=" + samples.resolve("sample-modules.yaml"),
                "--advisories=" + samples.resolve("sample-updateinfo.xml"),
                repo.toString());
        String source = "--repo=" + repo;
        String system = "--installed=" + samples.resolve("sample.sqlite");
        for (int run = 0; run < 2; run++) {
            Main.run(silent, "installdep", source, "--cache", work, "hello");
            Main.run(silent, "advisories", source, system, "--cache", work);
        }
        Main.run(silent, "plan", "upgrade", source, system, "--cache", work);
    }
}
