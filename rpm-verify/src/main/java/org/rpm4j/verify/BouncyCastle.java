package org.rpm4j.verify;

import java.io.IOException;
import org.rpm4j.internal.io.HostFailures;

/**
 * Reports a missing or outdated Bouncy Castle as an error that names the required version. The host application may
 * have put its own version on the class path.
 */
final class BouncyCastle {
    /** Versions before 1.81 lack this class, and with it the validation of self-signatures. */
    private static final String REQUIRED_CLASS = "org.bouncycastle.openpgp.api.OpenPGPCertificate";

    private BouncyCastle() {}

    @FunctionalInterface
    interface Call<T> {
        T run() throws IOException;
    }

    /** Runs code that uses Bouncy Castle. {@code name} identifies the input in error messages. */
    static <T> T call(String name, Call<T> call) throws IOException {
        try {
            Class.forName(REQUIRED_CLASS, false, BouncyCastle.class.getClassLoader());
            return call.run();
        } catch (ClassNotFoundException | LinkageError e) {
            throw HostFailures.bouncyCastle(name, e);
        }
    }
}
