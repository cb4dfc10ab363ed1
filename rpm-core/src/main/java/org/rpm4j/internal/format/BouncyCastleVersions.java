package org.rpm4j.internal.format;

/**
 * Detects Bouncy Castle features without linking to them. The host application may have put an older version on the
 * class path.
 */
public final class BouncyCastleVersions {
    private BouncyCastleVersions() {}

    /**
     * Returns whether the Bouncy Castle visible to a class supports OpenPGP ML-DSA keys, which were added in version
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
