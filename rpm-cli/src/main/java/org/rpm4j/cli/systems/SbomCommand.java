package org.rpm4j.cli.systems;

import java.io.IOException;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.installed.Sbom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Write a bill of materials in CycloneDX 1.6 JSON, for a system or for package files.",
        footer = {"", "Example:", "  rpm4j sbom --installed image.tar"})
public final class SbomCommand extends Subcommand {
    enum Format {
        CYCLONEDX,
        JSON
    }

    @Option(
            names = "--format",
            paramLabel = "cyclonedx|json",
            description = "The output format. Both mean CycloneDX JSON, which is the default.")
    Format format = Format.CYCLONEDX;

    @Option(names = "--json", description = "Print JSON, as this command always does.")
    boolean json;

    @Mixin
    SystemOrFiles subject = new SystemOrFiles();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        return subject.read(
                terminal,
                Sbom.TAGS,
                limits.limits(),
                system -> write(system.sbom(), terminal),
                // A bill that silently lacks a package is worse than none.
                (files, all) -> all ? write(Sbom.of(files), terminal) : NO);
    }

    private static int write(Sbom bill, Terminal terminal) throws IOException {
        bill.writeTo(terminal.out());
        return YES;
    }
}
