/** The HTTP service for a catalog: pkgship's REST API, and a web page for dependency queries. */
@NullMarked
package org.rpm4j.service;

import org.jspecify.annotations.NullMarked;
