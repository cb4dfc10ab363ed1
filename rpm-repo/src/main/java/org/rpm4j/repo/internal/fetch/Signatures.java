package org.rpm4j.repo.internal.fetch;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;

/** Checks signatures by the keys that a configuration names. */
public record Signatures(VerifyPolicy policy) {
    public static final Signatures DEFAULT = new Signatures(VerifyPolicy.defaults());
    private static final int MAX_KEY_BYTES = 16 << 20;

    /** Fetches the keys of a repository. */
    public Checker of(String repository, List<URI> keys, Http http) throws IOException {
        if (keys.isEmpty()) throw new IOException(repository + ": a signature is required, but no gpgkey is named");
        Keyring.Builder builder = Keyring.builder();
        for (URI key : keys) builder.add(new ByteArrayInputStream(http.read(key, MAX_KEY_BYTES)), Urls.redacted(key));
        Keyring keyring = builder.build();
        return new Checker(keyring, RpmVerifier.of(keyring).withPolicy(policy));
    }

    /** Verifies with the keys of one repository. Safe for several threads. */
    public record Checker(Keyring keyring, RpmVerifier verifier) {
        public void checkIndex(String name, byte[] data, byte[] signature) throws IOException {
            try {
                verifier.requireDetached(name, data, signature);
            } catch (RpmFormatException e) {
                throw withKeyWarnings(e);
            }
        }

        public void checkPackage(Path file) throws IOException {
            try {
                verifier.require(file);
            } catch (RpmFormatException e) {
                throw withKeyWarnings(e);
            }
        }

        /** A key that was skipped at loading may be the cause. */
        private RpmFormatException withKeyWarnings(RpmFormatException refusal) {
            return keyring.warnings().isEmpty()
                    ? refusal
                    : new RpmFormatException(
                            refusal.file(), refusal.reason() + " (" + String.join("; ", keyring.warnings()) + ")");
        }
    }
}
