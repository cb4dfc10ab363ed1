package org.rpm4j.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.TextFiles;

/**
 * The OpenPGP public keys that the caller trusts. Every key that is loaded is trusted; there is no web of trust.
 *
 * <p>A key file may be binary or armoured, with several blocks and text around them, in UTF-8 or UTF-16. Copies of one
 * key are merged, so a revocation in any file counts. Immutable; threads may share it.
 */
public final class Keyring {
    private final List<Certificate> certificates;
    private final List<String> problems;
    private final Map<Long, List<Certificate>> byKeyId = new HashMap<>();

    private Keyring(KeyLoader loader) {
        loader.finish();
        certificates = List.copyOf(loader.certificates.values());
        problems = List.copyOf(loader.problems);
        for (Certificate certificate : certificates) {
            for (long id : certificate.keyIds())
                byKeyId.computeIfAbsent(id, key -> new ArrayList<>()).add(certificate);
        }
    }

    /** Returns a keyring with no keys. */
    public static Keyring empty() {
        return new Keyring(new KeyLoader());
    }

    /**
     * Loads key files and folders of them. In a folder, files that hold no key and subfolders are passed over.
     *
     * @throws RpmFormatException if a file or folder that is named holds no usable key
     */
    public static Keyring load(Path... filesOrFolders) throws IOException {
        return load(List.of(filesOrFolders));
    }

    /** Loads key files and folders as {@link #load(Path...)} does. */
    public static Keyring load(List<Path> filesOrFolders) throws IOException {
        KeyLoader loader = new KeyLoader();
        for (Path path : filesOrFolders) loader.load(path);
        return new Keyring(loader);
    }

    /**
     * Reads one key file from a stream, and leaves the stream open.
     *
     * @throws RpmFormatException if it holds no usable key
     */
    public static Keyring read(InputStream in) throws IOException {
        KeyLoader loader = new KeyLoader();
        loader.require(TextFiles.readAtMost(in, "<stream>", KeyLoader.MAX_FILE), "<stream>");
        return new Keyring(loader);
    }

    /** Returns the primary keys in the order they were loaded. The first call verifies their self-signatures. */
    public List<KeyInfo> keys() {
        return certificates.stream().map(Certificate::info).toList();
    }

    /** Returns a line for each key or block that was skipped, with its file and the cause. */
    public List<String> warnings() {
        return problems;
    }

    /** Returns every key that may have made a signature. */
    List<Certificate.SigningKey> candidates(Sig signature) {
        return byKeyId.getOrDefault(signature.keyId, List.of()).stream()
                .flatMap(certificate -> certificate.keys().stream())
                .filter(key -> signature.mayBeBy(key.key()))
                .toList();
    }
}
