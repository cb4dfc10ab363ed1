package org.rpm4j.query;

import java.util.List;
import java.util.function.Function;
import org.rpm4j.metadata.RpmMetadata;

/**
 * A name that a template can ask for: a stored tag, or one that is computed from others.
 *
 * @param values gives a package's values, each a Long, a String or a ByteBuffer; none if the tag is absent
 */
record QueryTag(String name, Function<RpmMetadata, List<?>> values) {}
