package org.rpm4j.installed.internal.database;

import org.rpm4j.input.RpmFormatException;

/** Thrown when a system has no rpm database at all, as opposed to one that cannot be read. */
public final class NoDatabaseException extends RpmFormatException {
    private static final long serialVersionUID = 1;

    public NoDatabaseException(String system, String reason) {
        super(system, reason);
    }
}
