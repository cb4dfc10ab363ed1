/**
 * Verifies that a package is intact and signed by a trusted OpenPGP key. Load the keys into a
 * {@link org.rpm4j.verify.Keyring}, and check packages with an {@link org.rpm4j.verify.RpmVerifier}.
 *
 * <pre>{@code
 * Keyring keyring = Keyring.load(Path.of("RPM-GPG-KEY-example"));
 * RpmVerifier.of(keyring).require(Path.of("hello.rpm")); // throws unless verified
 * }</pre>
 */
@NullMarked
package org.rpm4j.verify;

import org.jspecify.annotations.NullMarked;
