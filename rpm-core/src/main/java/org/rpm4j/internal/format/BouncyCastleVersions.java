package org.rpm4j.internal.format;

/**
 * Asks which parts of Bouncy Castle are on the class path, without linking to it. The host application may bring an
 * older version.
 */
public final class BouncyCastleVersions {
    private BouncyCastleVersions() {}

    /**
     * Returns whether OpenPGP's ML-DSA keys are known to a class that uses Bouncy Castle, as they are from version
     * 1.87.
     */
    public static boolean hasMlDsa(Class<?> user) {
        try {
            Class.forName("org.bouncycastle.bcpg.MLDSACompositePublicBCPGKey", false, user.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
