/** Repositories of packages, and the resolver that answers dependency questions about them as dnf would. */
@NullMarked
package org.rpm4j.repo;

import org.jspecify.annotations.NullMarked;
