package org.rpm4j.cli.packages;

import java.io.IOException;
import java.nio.file.Path;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.SigningOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.write.NfpmManifest;
import org.rpm4j.write.RpmFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Build a package from an nfpm.yaml manifest. Paths in the manifest are relative to"
                + " the current directory.",
        footer = {"", "Example:", "  rpm4j pack nfpm.yaml -o dist"})
public final class PackCommand extends Subcommand {
    @Parameters(
            paramLabel = "MANIFEST",
            description = "The nfpm.yaml file that describes the package, or - for standard input.")
    Path manifest = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE|DIR",
            description = "Write the package to this file, if the name ends in .rpm, or else into this"
                    + " directory. The default is the current directory.")
    Path output = Path.of("");

    @Option(names = "--format", paramLabel = "v4|v6", description = "The RPM format version. The default is v4.")
    RpmFormat format = RpmFormat.V4;

    @Mixin
    SigningOptions signing = new SigningOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        NfpmManifest read = manifest.toString().equals("-")
                ? NfpmManifest.read(System.in, Path.of(""), System.getenv())
                : NfpmManifest.read(manifest);
        if (signing.file == null) {
            signing.file = read.keyFile().orElse(null);
            if (signing.file != null && signing.keyId.isEmpty())
                signing.keyId = read.keyId().orElse("");
        }
        signing.key().ifPresent(read.builder()::signWith);
        terminal.println(read.builder().format(format).limits(limits.limits()).writeTo(output));
        read.builder().warnings().forEach(terminal::warn);
        return EXIT_OK;
    }
}
