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

/** Verifies signatures against the keys that a repository's {@code gpgkey} option lists. */
public record Signatures(VerifyPolicy policy) {
    public static final Signatures DEFAULT = new Signatures(VerifyPolicy.defaults());
    private static final int MAX_KEY_BYTES = 16 << 20;

    /** Fetches the keys of a repository and returns a checker that uses them. */
    public Checker of(String repository, List<URI> keys, Http http) throws IOException {
        if (keys.isEmpty()) throw new IOException(repository + ": a signature is required, but no gpgkey is named");
        Keyring.Builder builder = Keyring.builder();
        for (URI key : keys) builder.add(new ByteArrayInputStream(http.read(key, MAX_KEY_BYTES)), Urls.redacted(key));
        Keyring keyring = builder.build();
        return new Checker(keyring, RpmVerifier.of(keyring).withPolicy(policy));
    }

    /** Verifies signatures with the keys of one repository. It is thread-safe. */
    public record Checker(Keyring keyring, RpmVerifier verifier) {
        public void checkRepomd(String name, byte[] data, byte[] signature) throws IOException {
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

        /**
         * Appends the keyring's warnings to a failure, since a key that was skipped during loading may be the cause.
         */
        private RpmFormatException withKeyWarnings(RpmFormatException failure) {
            return keyring.warnings().isEmpty()
                    ? failure
                    : new RpmFormatException(
                            failure.file(), failure.reason() + " (" + String.join("; ", keyring.warnings()) + ")");
        }
    }
}
