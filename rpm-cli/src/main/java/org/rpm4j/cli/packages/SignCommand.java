package org.rpm4j.cli.packages;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.RpmFolder;
import org.rpm4j.cli.common.SigningOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.write.RpmSigner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Sign packages in place, after checking their digests.",
        footer = {"", "Example:", "  rpm4j sign --sign-key release.key dist/*.rpm"})
public final class SignCommand extends Subcommand {
    @Parameters(paramLabel = "PKG", arity = "1..*", description = "A package file, or a directory of *.rpm files.")
    List<Path> packages = new ArrayList<>();

    @Option(names = "--add", description = "Keep the existing signatures instead of replacing them.")
    boolean add;

    @Mixin
    SigningOptions signing = new SigningOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        RpmSigner signer = RpmSigner.of(
                signing.key().orElseThrow(() -> new IllegalArgumentException("name a secret key with --sign-key")));
        List<Path> files = new ArrayList<>();
        for (Path given : packages) {
            List<Path> found = Files.isDirectory(given) ? RpmFolder.list(given) : List.of(given);
            if (found.isEmpty()) throw new IllegalArgumentException("there is no package in " + given);
            files.addAll(found);
        }
        int status = EXIT_OK;
        for (int i = 0; i < files.size(); i++) {
            terminal.progress((i + 1) + " of " + files.size() + ": " + files.get(i));
            try {
                (add ? signer.keepingSignatures() : signer).sign(files.get(i));
            } catch (IOException e) {
                terminal.warn(Failures.describe(e));
                status = Math.max(status, e instanceof RpmHostException ? EXIT_ERROR : EXIT_FAILED);
            }
        }
        return status;
    }
}
