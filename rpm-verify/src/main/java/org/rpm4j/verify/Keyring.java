package org.rpm4j.verify;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.internal.http.Download;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.TextFiles;

/**
 * The OpenPGP public keys that an {@link RpmVerifier} trusts. Every loaded key is trusted; there is no web of trust.
 *
 * <pre>{@code
 * Keyring keyring = Keyring.load(Path.of("/etc/pki/rpm-gpg"));
 * keyring.warnings().forEach(System.err::println);
 * RpmVerifier verifier = RpmVerifier.of(keyring);
 * }</pre>
 *
 * <p>A key file may be binary or ASCII-armoured. An armoured file may contain several blocks with text around them, in
 * UTF-8 or UTF-16. Packages, metadata, spec files and web pages are not accepted as key files, even if they contain a
 * key. Copies of the same key are merged, so a revocation in any file applies.
 *
 * <p>Keyrings are immutable and thread-safe.
 */
public final class Keyring {
    private final List<Certificate> certificates;
    private final Lazy<List<String>> warnings;
    private final Map<Long, List<Certificate.Key>> byKeyId = new HashMap<>();

    private Keyring(KeyLoader loader) {
        loader.finish();
        certificates = List.copyOf(loader.certificates.values());
        List<String> problems = List.copyOf(loader.problems);
        Map<Certificate, String> files = Map.copyOf(loader.files);
        warnings = new Lazy<>(() -> Stream.concat(
                        problems.stream(),
                        certificates.stream()
                                .flatMap(key ->
                                        UnusableKeys.of(key).stream().map(fault -> files.get(key) + ": " + fault)))
                .toList());
        for (Certificate certificate : certificates) {
            for (Certificate.Key key : certificate.keys())
                byKeyId.computeIfAbsent(key.material.getKeyID(), id -> new ArrayList<>())
                        .add(key);
        }
    }

    /**
     * Returns a builder that can combine keys from files, URLs and streams.
     *
     * @since 1.1
     */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Collects the keys for one keyring. Each {@code add} method reads its source immediately, modifies this builder
     * and returns it. A builder is single-use and not thread-safe.
     *
     * @since 1.1
     */
    public static final class Builder {
        private @Nullable KeyLoader loader = new KeyLoader();

        private Builder() {}

        /**
         * Adds a key file, or all key files in a directory. Other files and subdirectories are skipped with a
         * {@linkplain Keyring#warnings() warning}.
         *
         * @return this builder
         * @throws RpmFormatException if the file or directory contains no usable key or revocation
         */
        public Builder add(Path fileOrDirectory) throws IOException {
            KeyLoader keys = loader();
            return BouncyCastle.call(fileOrDirectory.toString(), () -> {
                keys.load(fileOrDirectory);
                return this;
            });
        }

        /**
         * Adds the key file at an {@code http}, {@code https} or {@code file} URL, using the default limits. Anyone who
         * controls the server, or the network for plain {@code http}, controls which keys are trusted.
         *
         * @return this builder
         * @throws RpmFormatException if the file contains no usable key or revocation
         */
        public Builder add(URI url) throws IOException {
            return add(url, Limits.defaults());
        }

        /**
         * Adds the key file at an {@code http}, {@code https} or {@code file} URL. Anyone who controls the server, or
         * the network for plain {@code http}, controls which keys are trusted.
         *
         * @param limits the timeouts and size limit of the download
         * @return this builder
         * @throws RpmFormatException if the file contains no usable key or revocation
         */
        public Builder add(URI url, Limits limits) throws IOException {
            requireNonNull(limits);
            if (Urls.isFile(url)) return add(Urls.toPath(url));
            try (Download download = Http.of(limits).open(url)) {
                return add(download, Urls.redacted(url));
            }
        }

        /**
         * Adds a key file from a stream, and leaves the stream open.
         *
         * @param name the file name for messages; if the file has text around its keys, the name also decides whether
         *     it is accepted (a name ending in {@code .asc} is)
         * @return this builder
         * @throws RpmFormatException if the stream contains no usable key or revocation
         */
        public Builder add(InputStream in, String name) throws IOException {
            KeyLoader keys = loader();
            return BouncyCastle.call(name, () -> {
                keys.require(TextFiles.readAtMost(in, name, KeyLoader.MAX_FILE), name);
                return this;
            });
        }

        /**
         * Builds the keyring. The builder cannot be used afterwards.
         *
         * @throws IllegalStateException if this method was already called
         */
        public Keyring build() {
            Keyring keyring = new Keyring(loader());
            loader = null;
            return keyring;
        }

        private KeyLoader loader() {
            if (loader == null) throw new IllegalStateException("this builder has already built its keyring");
            return loader;
        }
    }

    /** Returns a keyring with no keys. */
    public static Keyring empty() {
        return new Keyring(new KeyLoader());
    }

    /**
     * Loads key files and directories of key files. In a directory, other files and subdirectories are skipped with a
     * {@linkplain #warnings() warning}. An empty path is an error, so that an unset setting never trusts the current
     * directory.
     *
     * @throws RpmFormatException if a given file is not a key file, or a given file or directory contains no usable key
     *     or revocation
     * @throws RpmHostException if Bouncy Castle is missing or too old
     */
    public static Keyring load(Path... filesOrDirectories) throws IOException {
        return load(List.of(filesOrDirectories));
    }

    /**
     * Loads a list of key files and directories of key files. In a directory, other files and subdirectories are
     * skipped with a {@linkplain #warnings() warning}.
     *
     * @throws RpmFormatException if a given file is not a key file, or a given file or directory contains no usable key
     *     or revocation
     * @see #load(Path...)
     */
    public static Keyring load(List<Path> filesOrDirectories) throws IOException {
        Builder builder = builder();
        for (Path path : filesOrDirectories) builder.add(path);
        return builder.build();
    }

    /**
     * Reads one key file from a stream, and leaves the stream open.
     *
     * @throws RpmFormatException if the stream contains no usable key or revocation
     */
    public static Keyring read(InputStream in) throws IOException {
        return builder().add(in, "<stream>").build();
    }

    /** Returns the primary keys in the order they were loaded. The first call verifies their self-signatures. */
    public List<KeyInfo> keys() {
        return certificates.stream().map(Certificate::info).toList();
    }

    /**
     * Returns warnings about skipped files, blocks and keys, keys that are revoked or unusable, and revocations that
     * were not applied. Each is one line that gives the file and the cause. The first call verifies the self-signatures
     * of all keys.
     */
    public List<String> warnings() {
        return warnings.get();
    }

    /** Returns every key that may have made a signature. */
    List<Certificate.Key> candidates(ParsedSignature signature) {
        return byKeyId.getOrDefault(signature.keyId, List.of()).stream()
                .filter(key -> signature.mayBeBy(key.material))
                .toList();
    }
}
