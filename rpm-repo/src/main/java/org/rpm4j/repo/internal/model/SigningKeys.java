package org.rpm4j.repo.internal.model;

import java.net.URI;
import java.util.Base64;
import java.util.List;
import org.rpm4j.internal.text.TextFiles;

/**
 * The keys that a repository's signatures are verified against.
 *
 * @param urls the key files that must be fetched
 * @param files the keys that are at hand: imported into the system, or stored in its image or in a lock file
 */
public record SigningKeys(List<URI> urls, List<KeyFile> files) {
    private static final String BEGIN = "-----BEGIN PGP PUBLIC KEY BLOCK-----";
    private static final String END = "-----END PGP PUBLIC KEY BLOCK-----";

    /** A key file as text. Its name is for messages, and decides whether text around the keys is accepted. */
    public record KeyFile(String name, String text) {
        /** Converts a key file to text, adding ASCII armour if it is binary. */
        public static KeyFile of(String name, byte[] bytes) {
            String text = TextFiles.decode(bytes);
            return new KeyFile(
                    name,
                    text.contains("-----BEGIN PGP ")
                            ? text
                            : BEGIN + "\n\n"
                                    + Base64.getMimeEncoder(64, new byte[] {'\n'})
                                            .encodeToString(bytes) + "\n" + END + "\n");
        }

        /** Returns a copy with the public key blocks alone, so that nothing else in the file is passed on. */
        public KeyFile onlyPublicKeys() {
            StringBuilder blocks = new StringBuilder();
            int start = text.indexOf(BEGIN);
            for (int end = text.indexOf(END, start); start >= 0 && end >= 0; end = text.indexOf(END, start)) {
                blocks.append(text, start, end).append(END).append('\n');
                start = text.indexOf(BEGIN, end);
            }
            return new KeyFile(name, blocks.toString().replace("\r", ""));
        }
    }
}
