package org.rpm4j.header;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A tag of the signature header, with the Java type of its value. It is a separate class from {@link Tag} because the
 * two headers use the same numbers for different tags. Immutable.
 *
 * @param <T> the Java type of the value
 */
public final class SignatureTag<T> extends HeaderTag<T> {
    private static final List<SignatureTag<?>> ALL = new ArrayList<>();

    /** A DSA or elliptic-curve signature of the main header. */
    public static final SignatureTag<ByteBuffer> DSA = define(267, "DSAHEADER", Shape.BYTES);
    /** An RSA signature of the main header. */
    public static final SignatureTag<ByteBuffer> RSA = define(268, "RSAHEADER", Shape.BYTES);
    /** The SHA-1 digest of the main header, in hexadecimal. */
    public static final SignatureTag<String> SHA1 = define(269, "SHA1HEADER", Shape.TEXT);
    /** The size of the main header and payload, in 64 bits. */
    public static final SignatureTag<Long> LONG_SIZE = define(270, "LONGSIGSIZE", Shape.LONG);
    /** The uncompressed size of the payload, in 64 bits. */
    public static final SignatureTag<Long> LONG_ARCHIVE_SIZE = define(271, "LONGARCHIVESIZE", Shape.LONG);
    /** The SHA-256 digest of the main header, in hexadecimal. */
    public static final SignatureTag<String> SHA256 = define(273, "SHA256HEADER", Shape.TEXT);
    /** Each file's IMA signature. */
    public static final SignatureTag<List<String>> FILE_SIGNATURES = define(274, "FILESIGNATURES", Shape.TEXTS);
    /** The length of the IMA signatures. */
    public static final SignatureTag<Long> FILE_SIGNATURE_LENGTH = define(275, "FILESIGNATURELENGTH", Shape.INT);
    /** Each file's fs-verity signature. */
    public static final SignatureTag<List<String>> VERITY_SIGNATURES = define(276, "VERITYSIGNATURES", Shape.TEXTS);
    /** The algorithm of the fs-verity signatures. */
    public static final SignatureTag<Long> VERITY_SIGNATURE_ALGO = define(277, "VERITYSIGNATUREALGO", Shape.INT);
    /** Signatures of the main header, each in base64. */
    public static final SignatureTag<List<String>> OPENPGP = define(278, "OPENPGP", Shape.TEXTS);
    /** The SHA3-256 digest of the main header, in hexadecimal. */
    public static final SignatureTag<String> SHA3_256 = define(279, "SHA3_256HEADER", Shape.TEXT);
    /** Padding reserved for signatures that are added later, in format v6. */
    public static final SignatureTag<ByteBuffer> RESERVED = define(999, "RESERVED", Shape.BYTES);
    /** The size of the main header and payload. */
    public static final SignatureTag<Long> SIZE = define(1000, "SIGSIZE", Shape.INT);
    /** An RSA signature of the main header and payload. */
    public static final SignatureTag<ByteBuffer> PGP = define(1002, "SIGPGP", Shape.BYTES);
    /** The MD5 digest of the main header and payload. */
    public static final SignatureTag<ByteBuffer> MD5 = define(1004, "SIGMD5", Shape.BYTES);
    /** A DSA signature of the main header and payload. */
    public static final SignatureTag<ByteBuffer> GPG = define(1005, "SIGGPG", Shape.BYTES);
    /** The uncompressed size of the payload. */
    public static final SignatureTag<Long> PAYLOAD_SIZE = define(1007, "ARCHIVESIZE", Shape.INT);
    /** Padding reserved for signatures that are added later, before format v6. */
    public static final SignatureTag<ByteBuffer> RESERVED_SPACE = define(1008, "RESERVEDSPACE", Shape.BYTES);

    private SignatureTag(int number, String name, Shape<T> shape) {
        super(number, name, shape);
    }

    private static <T> SignatureTag<T> define(int number, String name, Shape<T> shape) {
        SignatureTag<T> tag = new SignatureTag<>(number, name, shape);
        ALL.add(tag);
        return tag;
    }

    /** Returns all known tags, sorted by number. */
    public static List<SignatureTag<?>> values() {
        return List.copyOf(ALL);
    }
}
