package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;

/** Finds the binary packages of a set that match a dependency. Packages are known by their place in the set. */
final class Providers {
    private static final int[] NONE = new int[0];

    private final Map<String, List<Offer>> offers = new HashMap<>();

    private record Offer(int owner, Dependency provide) {}

    /** Indexes every provide, and those files whose paths are wanted. */
    Providers(List<RpmPackage> packages, Set<String> wantedPaths) {
        for (int id = 0; id < packages.size(); id++) {
            RpmPackage offering = packages.get(id);
            if (offering.isSource()) continue;
            for (Dependency provide : offering.dependencies(DependencyKind.PROVIDES)) add(id, provide);
            for (String path : offering.files) {
                if (wantedPaths.contains(path)) add(id, Dependency.of(path));
            }
        }
    }

    private void add(int id, Dependency provide) {
        offers.computeIfAbsent(provide.name(), name -> new ArrayList<>(1)).add(new Offer(id, provide));
    }

    /** Returns the packages that match a plain dependency, in rising order. */
    int[] of(Dependency dependency) {
        List<Offer> named = offers.get(dependency.name());
        return named == null
                ? NONE
                : named.stream()
                        .filter(offer -> offer.provide().overlaps(dependency))
                        .mapToInt(Offer::owner)
                        .distinct()
                        .toArray();
    }

    /** Returns the packages that each match an expression of {@code or}, {@code with} and {@code without} alone. */
    int[] of(Expression expression) {
        if (expression instanceof Expression.Simple simple) return of(simple.dependency());
        if (expression instanceof Expression.Or)
            return expression.operands().stream()
                    .flatMapToInt(operand -> IntStream.of(of(operand)))
                    .sorted()
                    .distinct()
                    .toArray();
        int[] result = of(expression.operands().get(0));
        for (Expression operand :
                expression.operands().subList(1, expression.operands().size())) {
            int[] other = of(operand);
            result = IntStream.of(result)
                    .filter(id -> (Arrays.binarySearch(other, id) >= 0) == (expression instanceof Expression.With))
                    .toArray();
        }
        return result;
    }
}
