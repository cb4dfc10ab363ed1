package org.rpm4j.scheduler.obs;

import java.io.IOException;
import org.rpm4j.internal.io.Failures;

/** A transient failure: HTTP 408, 429 or 5xx, a timeout or a refused connection. */
final class OutageException extends IOException {
    private static final long serialVersionUID = 1L;

    /** Whether the server, or a proxy in front of it, sent a response. */
    final boolean answered;

    OutageException(IOException cause, boolean answered) {
        super(Failures.describe(cause), cause);
        this.answered = answered;
    }
}
