package org.rpm4j.repo;

/** Thrown when a name matches no package. The message suggests similar names. */
public final class UnknownPackageException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Creates an exception with the given message. */
    public UnknownPackageException(String message) {
        super(message);
    }
}
