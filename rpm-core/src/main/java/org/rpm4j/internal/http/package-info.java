/** URL parsing and HTTP downloads, with proxy, TLS and retry support. Not public API. */
@NullMarked
package org.rpm4j.internal.http;

import org.jspecify.annotations.NullMarked;
