package org.rpm4j.cli.common;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.PassphraseException;
import org.rpm4j.write.SigningKey;
import picocli.CommandLine.Option;

/** The options that select the secret key for signing. */
public final class SigningOptions {
    @Option(
            names = "--sign-key",
            paramLabel = "FILE",
            description = "Sign with the OpenPGP secret key in this file. Its passphrase is read from"
                    + " RPM4J_KEY_PASSPHRASE, or prompted for on a terminal.")
    @Nullable
    public Path file;

    @Option(
            names = "--key-id",
            paramLabel = "ID",
            description = "The key or subkey to sign with, if the secret key file contains several.")
    public String keyId = "";

    public Optional<SigningKey> key() throws IOException {
        if (file == null && !keyId.isEmpty()) throw new IllegalArgumentException("--key-id needs --sign-key");
        if (file == null) return Optional.empty();
        String given = Stream.of("RPM4J_KEY_PASSPHRASE", "NFPM_RPM_PASSPHRASE", "NFPM_PASSPHRASE")
                .flatMap(name -> Stream.ofNullable(System.getenv(name)))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("");
        try {
            return Optional.of(SigningKey.load(file, given.toCharArray(), keyId));
        } catch (PassphraseException e) {
            Console console = Boolean.getBoolean("rpm4j.tty.out") ? System.console() : null;
            char[] typed =
                    console == null || !given.isEmpty() ? null : console.readPassword("Passphrase of %s: ", file);
            if (typed == null) throw e;
            return Optional.of(SigningKey.load(file, typed, keyId));
        }
    }
}
