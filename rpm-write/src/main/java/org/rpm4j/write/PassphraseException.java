package org.rpm4j.write;

import org.rpm4j.input.RpmFormatException;

/**
 * Thrown when a secret key was found but could not be unlocked, usually because the passphrase is missing or wrong. An
 * interactive caller can prompt for the passphrase and retry.
 *
 * @since 1.1
 */
public final class PassphraseException extends RpmFormatException {
    private static final long serialVersionUID = 1;

    PassphraseException(String file, String reason) {
        super(file, reason);
    }
}
