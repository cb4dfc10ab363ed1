package org.rpm4j.write;

/**
 * The event on which a trigger scriptlet runs: the installation or removal of another package, or of files under a path
 * prefix. File triggers require rpm 4.13 or later. See {@link RpmBuilder#trigger}.
 *
 * @since 1.1
 */
public enum Trigger {
    /** {@code %triggerprein}: before a matching package is installed. */
    PRE_INSTALL,
    /** {@code %triggerin}: after a matching package is installed. */
    INSTALL,
    /** {@code %triggerun}: before a matching package is removed. */
    UNINSTALL,
    /** {@code %triggerpostun}: after a matching package is removed. */
    POST_UNINSTALL,
    /** {@code %filetriggerin}: after each package with matching files is installed. */
    FILE_INSTALL,
    /** {@code %filetriggerun}: before each package with matching files is removed. */
    FILE_UNINSTALL,
    /** {@code %filetriggerpostun}: after each package with matching files is removed. */
    FILE_POST_UNINSTALL,
    /** {@code %transfiletriggerin}: once, after a transaction that installs matching files. */
    TRANSACTION_FILE_INSTALL,
    /** {@code %transfiletriggerun}: once, before a transaction that removes matching files. */
    TRANSACTION_FILE_UNINSTALL,
    /** {@code %transfiletriggerpostun}: once, after a transaction that removes matching files. */
    TRANSACTION_FILE_POST_UNINSTALL
}
