package org.rpm4j.repo.internal.solver;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * What a search must achieve.
 *
 * @param required the clauses that must hold, with the requests first
 * @param wishes clauses to satisfy where possible, in order, after the requests and before any dependency is chosen
 * @param forbidden selects the packages that must not be in the result
 * @param weak selects the packages that may come in as weak dependencies
 * @param keepsInstalled whether installed packages are taken as present, so that their own dependencies are not
 *     reported
 */
record Goal(
        List<Clause> required, List<Clause> wishes, IntPredicate forbidden, IntPredicate weak, boolean keepsInstalled) {
    static Goal of(List<Clause> request) {
        return new Goal(request, List.of(), id -> false, id -> true, false);
    }
}
