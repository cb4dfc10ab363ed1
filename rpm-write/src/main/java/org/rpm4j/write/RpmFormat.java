package org.rpm4j.write;

/**
 * The version of the RPM file format that {@link RpmBuilder} writes.
 *
 * @since 1.1
 */
public enum RpmFormat {
    /** Format v4, which rpm 4.11 and later can install, including on hosts in FIPS mode. */
    V4,

    /** Format v6, introduced by rpm 6, which has no MD5 or SHA-1 digests. rpm 4.18 can also install it. */
    V6
}
