package org.rpm4j.cli.packages;

import java.io.IOException;
import java.io.OutputStream;
import org.rpm4j.RpmFile;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.PackageArguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.payload.Payload;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write a package's files to standard output as a cpio or tar archive.",
        footer = {"", "Example:", "  rpm4j cpio hello-1.0-1.noarch.rpm | cpio -tv"})
public final class CpioCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "PKG",
            description = "A package file or an http(s) URL. If it is omitted or is -, standard input is read.")
    String file = "-";

    enum Format {
        CPIO,
        TAR
    }

    @Option(
            names = "--format",
            paramLabel = "cpio|tar",
            description = "The archive format. The default is cpio, which cannot store a file of 4 GiB or more.")
    Format format = Format.CPIO;

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Override
    public int run(Terminal terminal) {
        OutputStream out = terminal.binary();
        try (RpmFile rpm = PackageArguments.open(file, TagSelector.ALL, limits.limits());
                Payload payload = rpm.payload()) {
            if (format == Format.TAR) {
                payload.writeTar(out);
            } else {
                payload.writeCpio(out);
            }
            return EXIT_OK;
        } catch (IOException e) {
            terminal.warn(Failures.describe(e));
            return statusOf(e);
        }
    }
}
