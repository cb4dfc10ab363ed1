package org.rpm4j.write;

/**
 * The point at which one of the package's own scriptlets runs. See {@link RpmBuilder#script}.
 *
 * @since 1.1
 */
public enum Phase {
    /** {@code %pretrans}: before the transaction installs or removes any package. */
    PRE_TRANSACTION,
    /** {@code %pre}: before the package's files are installed. */
    PRE_INSTALL,
    /** {@code %post}: after the package's files are installed. */
    POST_INSTALL,
    /** {@code %preun}: before the package's files are removed. */
    PRE_UNINSTALL,
    /** {@code %postun}: after the package's files are removed. */
    POST_UNINSTALL,
    /** {@code %posttrans}: at the end of the transaction that installs the package. */
    POST_TRANSACTION,
    /** {@code %verifyscript}: when the package is verified with {@code rpm -V}. */
    VERIFY
}
