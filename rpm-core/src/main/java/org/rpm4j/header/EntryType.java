package org.rpm4j.header;

/** The nine data types of a header entry, in the order of their numbers, 1 to 9. */
public enum EntryType {
    /** Single bytes, read as numbers. */
    CHAR(1, 1),
    /** Unsigned 8-bit numbers. */
    INT8(2, 1),
    /** Unsigned 16-bit numbers. */
    INT16(3, 2),
    /** Unsigned 32-bit numbers. */
    INT32(4, 4),
    /** 64-bit numbers. */
    INT64(5, 8),
    /** One string. */
    STRING(6, 1),
    /** Raw bytes. */
    BINARY(7, 1),
    /** A list of strings. */
    STRING_ARRAY(8, 1),
    /** One string in several languages, parallel to {@link Tag#LOCALES}. */
    I18N_STRING(9, 1);

    private static final EntryType[] ALL = values();

    final int number;
    /** The size and alignment of a value; for strings, the minimum size. */
    final int width;

    EntryType(int number, int width) {
        this.number = number;
        this.width = width;
    }

    static EntryType of(int number) {
        return ALL[number - 1];
    }

    /** Returns whether the entry holds numbers. */
    public boolean isNumber() {
        return number <= 5;
    }

    /** Returns whether the entry holds strings. */
    public boolean isText() {
        return number > 5 && this != BINARY;
    }
}
