package org.rpm4j.cli.systems;

import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.Sbom;
import org.rpm4j.internal.text.Syntax;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Write a software bill of materials (SBOM) in CycloneDX 1.6 or SPDX 2.3 JSON, for an installed"
                + " system or for package files.",
        footer = {"", "Example:", "  rpm4j sbom --installed image.tar"})
public final class SbomCommand extends Subcommand {
    enum Format {
        CYCLONEDX,
        JSON,
        SPDX
    }

    @Option(
            names = "--format",
            paramLabel = "cyclonedx|spdx",
            description = "The output format. The default is cyclonedx, which json also selects.")
    Format format = Format.CYCLONEDX;

    @Option(names = "--json", description = "Has no effect, because the output is always JSON.")
    boolean json;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description =
                    "The creation time, such as 2030-01-31T12:00:00Z. The default is SOURCE_DATE_EPOCH, or else when the newest package was installed or built.")
    @Nullable
    Instant time;

    @Option(
            names = "--distro",
            paramLabel = "ID:VERSION",
            description =
                    "The distribution, as in os-release, such as rocky:9.4. Scanners need it, and package files or a bare database do not give it.")
    @Nullable
    String distribution;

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
                system -> {
                    if (distribution == null && !system.osRelease().containsKey("ID"))
                        terminal.warn(
                                "the distribution is not known, so scanners can match no advisories; name it with --distro");
                    if (system.packages(TagSelector.NEVRA).isEmpty()) terminal.warn("the database has no packages");
                    return write(system.sbom(), terminal);
                },
                // Write nothing if a package was unreadable, because an incomplete SBOM is misleading.
                (files, all) -> all ? write(Sbom.of(files), terminal) : EXIT_FAILED);
    }

    private int write(Sbom found, Terminal terminal) throws IOException {
        Sbom sbom = time == null ? found : found.withTime(time);
        if (distribution != null) {
            if (!distribution.matches("[^:]+:[^:]+"))
                throw new IllegalArgumentException("--distro takes ID:VERSION, not " + Syntax.quote(distribution));
            sbom = sbom.withDistribution(distribution.replaceFirst(":.*", ""), distribution.replaceFirst(".*:", ""));
        }
        if (format == Format.SPDX) sbom.writeSpdxTo(terminal.out());
        else sbom.writeTo(terminal.out());
        return EXIT_OK;
    }
}
