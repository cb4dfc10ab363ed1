package org.rpm4j.repo;

/** A name matches no package. The message suggests near names. */
public final class UnknownPackageException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Creates the error. */
    public UnknownPackageException(String message) {
        super(message);
    }
}
