/**
 * Maven goals that build an RPM package ({@code package}), generate repository metadata ({@code createrepo}) and
 * download the packages of a lock file ({@code download}).
 */
@NullMarked
package org.rpm4j.maven;

import org.jspecify.annotations.NullMarked;
