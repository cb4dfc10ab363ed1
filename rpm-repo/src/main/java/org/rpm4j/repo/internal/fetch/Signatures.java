package org.rpm4j.repo.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.SigningKeys;
import org.rpm4j.verify.KeyInfo;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;

/** Verifies signatures against the keys that a repository's {@code gpgkey} option lists. */
public record Signatures(VerifyPolicy policy) {
    public static final Signatures DEFAULT = new Signatures(VerifyPolicy.defaults());
    private static final int MAX_KEY_BYTES = 16 << 20;

    /**
     * Fetches the keys of a repository and returns a checker that uses them. As in dnf, a key that cannot be loaded
     * matters only if the keys at hand do not verify a file.
     */
    public Checker of(String repository, SigningKeys keys, Http http) throws IOException {
        if (keys.urls().isEmpty() && keys.files().isEmpty())
            throw new IOException(
                    repository + ": a signature is required, but no gpgkey is named and no key is imported");
        Keyring.Builder builder = Keyring.builder();
        List<IOException> failures = new ArrayList<>();
        for (SigningKeys.KeyFile file : keys.files()) {
            try {
                builder.add(new ByteArrayInputStream(file.text().getBytes(UTF_8)), file.name());
            } catch (RpmFormatException e) {
                failures.add(e);
            }
        }
        boolean anyAtHand = failures.size() < keys.files().size();
        for (URI url : keys.urls()) {
            try {
                builder.add(new ByteArrayInputStream(http.read(url, MAX_KEY_BYTES)), Urls.redacted(url));
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                if (!anyAtHand) throw e;
                failures.add(e);
            }
        }
        if (!anyAtHand && keys.urls().isEmpty()) throw failures.get(0);
        Keyring keyring = builder.build();
        return new Checker(keyring, RpmVerifier.of(keyring).withPolicy(policy), failures);
    }

    /** Fetches a key file and returns its public keys. It throws unless the file is a key file. */
    public static SigningKeys.KeyFile fetch(URI url, Http http) throws IOException {
        byte[] bytes = http.read(url, MAX_KEY_BYTES);
        Keyring.builder().add(new ByteArrayInputStream(bytes), Urls.redacted(url));
        return SigningKeys.KeyFile.of(Urls.redacted(url), bytes).onlyPublicKeys();
    }

    /** Returns the sorted fingerprints of the keys in a file. */
    public static List<String> fingerprints(SigningKeys.KeyFile file) throws IOException {
        return Keyring.builder()
                .add(new ByteArrayInputStream(file.text().getBytes(UTF_8)), file.name())
                .build()
                .keys()
                .stream()
                .map(KeyInfo::fingerprint)
                .sorted()
                .toList();
    }

    /** Verifies signatures with the keys of one repository. It is thread-safe. */
    public record Checker(Keyring keyring, RpmVerifier verifier, List<IOException> skipped) {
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
            List<String> warnings = Stream.concat(skipped.stream().map(Failures::describe), keyring.warnings().stream())
                    .toList();
            return warnings.isEmpty()
                    ? failure
                    : new RpmFormatException(
                            failure.file(), failure.reason() + " (" + String.join("; ", warnings) + ")");
        }
    }
}
