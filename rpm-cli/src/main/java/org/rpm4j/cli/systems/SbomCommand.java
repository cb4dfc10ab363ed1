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
        description = "Write a software bill of materials (SBOM) in CycloneDX 1.6 JSON, for an installed"
                + " system or for package files.",
        footer = {"", "Example:", "  rpm4j sbom --installed image.tar"})
public final class SbomCommand extends Subcommand {
    enum Format {
        CYCLONEDX,
        JSON
    }

    @Option(
            names = "--format",
            paramLabel = "cyclonedx|json",
            description = "The output format. Both values mean CycloneDX JSON, which is the default.")
    Format format = Format.CYCLONEDX;

    @Option(names = "--json", description = "Has no effect, because the output is always JSON.")
    boolean json;

    @Mixin
    PackageSetOptions subject = new PackageSetOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        return subject.read(
                terminal,
                Sbom.TAGS,
                limits.limits(),
                system -> write(system.sbom(), terminal),
                // Write nothing if a package was unreadable, because an incomplete SBOM is misleading.
                (files, all) -> all ? write(Sbom.of(files), terminal) : EXIT_FAILED);
    }

    private static int write(Sbom sbom, Terminal terminal) throws IOException {
        sbom.writeTo(terminal.out());
        return EXIT_OK;
    }
}
