package org.rpm4j.header;

import java.nio.ByteBuffer;
import org.rpm4j.internal.text.PackageText;

/**
 * The lead: the first 96 bytes of a package file. It is a legacy structure that rpm ignores and that no digest or
 * signature covers, so prefer the same fields in the main header. Immutable.
 */
public final class Lead {
    static final int SIZE = 96;
    private static final int NAME = 10;
    private static final int NAME_END = 76;

    private final ByteBuffer bytes;

    Lead(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** Returns the major version: 3 for formats v3 and v4, and 4 for v6. */
    public int majorVersion() {
        return Byte.toUnsignedInt(bytes.get(4));
    }

    /** Returns the minor version. */
    public int minorVersion() {
        return Byte.toUnsignedInt(bytes.get(5));
    }

    /** Returns the type: 0 for a binary package and 1 for a source package. */
    public int type() {
        return bytes.getChar(6);
    }

    /** Returns rpm's numeric code for the architecture. */
    public int arch() {
        return bytes.getChar(8);
    }

    /** Returns the name, version and release, truncated to 65 bytes. */
    public String name() {
        int end = NAME;
        while (end < NAME_END && bytes.get(end) != 0) end++;
        return PackageText.decode(bytes, NAME, end - NAME);
    }

    /** Returns rpm's numeric code for the operating system. */
    public int os() {
        return bytes.getChar(NAME_END);
    }

    /** Returns the signature type, which is 5 for a signature header. */
    public int signatureType() {
        return bytes.getChar(78);
    }
}
