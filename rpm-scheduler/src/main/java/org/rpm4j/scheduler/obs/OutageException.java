package org.rpm4j.scheduler.obs;

import java.io.IOException;
import org.rpm4j.internal.io.Failures;

/** A failure that a later request may not have: a server error, a timeout or a refused connection. */
final class OutageException extends IOException {
    private static final long serialVersionUID = 1L;

    /** Whether the server, or a proxy in front of it, sent a response. */
    final boolean answered;

    OutageException(IOException cause, boolean answered) {
        super(Failures.describe(cause), cause);
        this.answered = answered;
    }
}
