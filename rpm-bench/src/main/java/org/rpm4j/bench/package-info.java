/** Benchmarks of rpm4j beside its peers. Run them with {@code rpm-bench/run}. */
@NullMarked
package org.rpm4j.bench;

import org.jspecify.annotations.NullMarked;
