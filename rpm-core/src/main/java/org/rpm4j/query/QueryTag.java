package org.rpm4j.query;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.rpm4j.metadata.RpmMetadata;

/**
 * A name that a template can ask for: a stored tag, or one that is computed from others.
 *
 * @param number the number in rpm's merged header
 * @param values gives a package's values, each a Long, a String or a ByteBuffer; none if the tag is absent
 */
record QueryTag(String name, int number, Function<RpmMetadata, List<?>> values) {
    /** Stands for each stored tag in turn, as the first field of an array. */
    static final QueryTag EVERY = new QueryTag("*", 0, rpm -> List.of());

    /** Returns the name as rpm 4 spells it in XML and for {@code :tagname}. */
    String xmlName() {
        return name.charAt(0)
                + name.replace("PAYLOADSHA256", "PAYLOADDIGEST").substring(1).toLowerCase(Locale.ROOT);
    }
}
