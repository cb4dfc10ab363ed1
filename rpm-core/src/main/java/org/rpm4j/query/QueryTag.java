package org.rpm4j.query;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.rpm4j.metadata.RpmMetadata;

/**
 * A tag that a template can use: a stored tag, or one that is computed from others.
 *
 * @param number the number in rpm's merged header
 * @param values returns a package's values, each a Long, a String or a ByteBuffer; an empty list if the tag is absent
 */
record QueryTag(String name, int number, Function<RpmMetadata, List<?>> values) {
    /** The wildcard tag {@code *}. As the first field of an array, it iterates over every stored tag. */
    static final QueryTag WILDCARD = new QueryTag("*", 0, rpm -> List.of());

    /** Returns the name as rpm 4 spells it in XML and for {@code :tagname}. */
    String xmlName() {
        return name.charAt(0)
                + name.replace("PAYLOADSHA256", "PAYLOADDIGEST").substring(1).toLowerCase(Locale.ROOT);
    }
}
