package org.rpm4j.verify;

import java.io.IOException;
import org.rpm4j.internal.io.HostFailures;

/**
 * Turns a missing or outdated Bouncy Castle, which the host application may have brought, into an error that names the
 * version needed.
 */
final class BouncyCastle {
    /** Versions before 1.81 lack this class, and with it the rules for self-signatures. */
    private static final String REQUIRED_CLASS = "org.bouncycastle.openpgp.api.OpenPGPCertificate";

    private BouncyCastle() {}

    @FunctionalInterface
    interface Call<T> {
        T run() throws IOException;
    }

    /** Runs code that uses Bouncy Castle, for the input with this name. */
    static <T> T call(String name, Call<T> call) throws IOException {
        try {
            Class.forName(REQUIRED_CLASS, false, BouncyCastle.class.getClassLoader());
            return call.run();
        } catch (ClassNotFoundException | LinkageError e) {
            throw HostFailures.bouncyCastle(name, e);
        }
    }
}
