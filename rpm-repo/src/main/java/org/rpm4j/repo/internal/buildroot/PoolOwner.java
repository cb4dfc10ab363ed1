package org.rpm4j.repo.internal.buildroot;

import org.rpm4j.repo.internal.solver.Pool;

/**
 * The superclass of the public resolver, through which {@link BuildRootSolver} reaches its packages without widening
 * the API.
 */
public abstract class PoolOwner {
    final Pool pool;

    protected PoolOwner(Pool pool) {
        this.pool = pool;
    }
}
