package org.rpm4j.verify;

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
 * The OpenPGP public keys that the caller trusts. Every key that is loaded is trusted; there is no web of trust.
 *
 * <p>A key file may be binary or armoured, with several blocks and text around them, in UTF-8 or UTF-16. A package,
 * metadata, a spec file or a web page that quotes a key is not a key file. Copies of one key are merged, so a
 * revocation in any file counts. Immutable; threads may share it.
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

    /** Starts a keyring whose keys come from several kinds of place, such as files and URLs. */
    public static Builder builder() {
        return new Builder();
    }

    /** Collects keys for one keyring. Each {@code add} reads at once. Not safe for several threads. */
    public static final class Builder {
        private @Nullable KeyLoader loader = new KeyLoader();

        private Builder() {}

        /** Adds a key file or a folder of them, as {@link Keyring#load(Path...)} does. */
        public Builder add(Path fileOrFolder) throws IOException {
            KeyLoader keys = loader();
            return BouncyCastle.call(fileOrFolder.toString(), () -> {
                keys.load(fileOrFolder);
                return this;
            });
        }

        /**
         * Adds the key file at an http, https or file address. Whoever can answer for that address chooses the keys.
         */
        public Builder add(URI address) throws IOException {
            return add(address, Limits.defaults());
        }

        /** Adds a key file as {@link #add(URI)} does, with the time-outs of the given limits. */
        public Builder add(URI address, Limits limits) throws IOException {
            if (Urls.isFile(address)) return add(Urls.toPath(address));
            try (Download download = Http.of(limits).open(address)) {
                return add(download, Urls.redacted(address));
            }
        }

        /** Adds the key file that a stream holds, with a name for messages, and leaves the stream open. */
        public Builder add(InputStream in, String name) throws IOException {
            KeyLoader keys = loader();
            return BouncyCastle.call(name, () -> {
                keys.require(TextFiles.readAtMost(in, name, KeyLoader.MAX_FILE), name);
                return this;
            });
        }

        /** Returns the keyring. The builder cannot be used afterwards. */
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
     * Loads key files and directories of them. In a directory, every other file and each subdirectory is skipped with a
     * {@linkplain #warnings() warning}. The empty path is an error, so that an unset setting never means the current
     * folder.
     *
     * @throws RpmFormatException if a named file is not a key file, or a named file or directory holds no key that can
     *     be read
     * @throws RpmHostException if Bouncy Castle is missing or too old
     */
    public static Keyring load(Path... filesOrFolders) throws IOException {
        return load(List.of(filesOrFolders));
    }

    /** Loads key files and folders as {@link #load(Path...)} does. */
    public static Keyring load(List<Path> filesOrFolders) throws IOException {
        Builder builder = builder();
        for (Path path : filesOrFolders) builder.add(path);
        return builder.build();
    }

    /**
     * Reads one key file from a stream, and leaves the stream open.
     *
     * @throws RpmFormatException if it holds no usable key
     */
    public static Keyring read(InputStream in) throws IOException {
        return builder().add(in, "<stream>").build();
    }

    /** Returns the primary keys in the order they were loaded. The first call verifies their self-signatures. */
    public List<KeyInfo> keys() {
        return certificates.stream().map(Certificate::info).toList();
    }

    /**
     * Returns a line for each file, block or key that was skipped, each key that is revoked or can verify nothing, and
     * each revocation that was not applied, with its file and the cause. The first call verifies the self-signatures of
     * all keys.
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
