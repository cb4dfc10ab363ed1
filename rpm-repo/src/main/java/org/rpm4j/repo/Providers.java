package org.rpm4j.repo;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.dependency.Operator;
import org.rpm4j.version.Evr;

/** Finds the binary packages of a list that match a dependency. Packages are known by their place in the list. */
final class Providers {
    private final List<RpmPackage> packages;
    private final Map<String, Offer> offers;
    private final Set<String> indexedPaths = new HashSet<>();

    /** One provide, and the next of its name. */
    private static final class Offer {
        final int owner;
        final Dependency provide;

        @Nullable
        Offer next;

        Offer(int owner, Dependency provide) {
            this.owner = owner;
            this.provide = provide;
        }
    }

    /** Indexes every provide, and the paths at hand that some dependency names. */
    Providers(List<RpmPackage> packages) {
        this.packages = packages;
        this.offers = new HashMap<>(packages.size() * 8);
        List<DependencyKind> naming = List.of(
                DependencyKind.REQUIRES,
                DependencyKind.CONFLICTS,
                DependencyKind.RECOMMENDS,
                DependencyKind.SUGGESTS,
                DependencyKind.SUPPLEMENTS,
                DependencyKind.ENHANCES);
        for (RpmPackage member : packages) {
            for (DependencyKind kind : naming) member.dependencies(kind).forEach(this::notePaths);
            member.orderHints.forEach(this::notePaths);
        }
        for (int id = 0; id < packages.size(); id++) {
            RpmPackage member = packages.get(id);
            if (member.isSource()) continue;
            Dependency self = Dependency.of(member.name(), Operator.EQUAL, member.evr());
            boolean providesItself = false;
            for (Dependency provide : member.dependencies(DependencyKind.PROVIDES)) {
                add(id, provide);
                providesItself |= provide.equals(self);
            }
            if (!providesItself) add(id, self);
            for (String path : member.files) {
                if (indexedPaths.contains(path)) addPath(id, path);
            }
        }
    }

    static Optional<Expression> parse(Dependency dependency) {
        try {
            return Optional.of(dependency.expression());
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private void notePaths(Dependency dependency) {
        if (dependency.name().startsWith("/")) indexedPaths.add(dependency.name());
        if (dependency.isRich() && dependency.name().contains("/"))
            parse(dependency).ifPresent(this::notePaths);
    }

    private void notePaths(Expression expression) {
        if (expression instanceof Expression.Simple simple) notePaths(simple.dependency());
        expression.operands().forEach(this::notePaths);
    }

    /** Returns the paths that some dependency names. */
    Set<String> indexedPaths() {
        return indexedPaths;
    }

    /** Adds a path from a file list. Only for use before this is shared. */
    void addPath(int id, String path) {
        if (!packages.get(id).isSource()) add(id, Dependency.of(path));
    }

    private void add(int id, Dependency provide) {
        Offer offer = new Offer(id, provide);
        offer.next = offers.put(provide.name(), offer);
    }

    /** Returns the packages that match a plain dependency, in rising order. */
    int[] of(Dependency dependency) {
        Ids found = new Ids();
        for (Offer offer = offers.get(dependency.name()); offer != null; offer = offer.next) {
            if (offer.provide.overlaps(dependency)) found.add(offer.owner);
        }
        return found.toSet();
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

    /** Returns the exact version at which each package provides a name, where it gives one. */
    Map<Integer, Evr> versionsOf(String name) {
        Map<Integer, Evr> versions = new HashMap<>();
        for (Offer offer = offers.get(name); offer != null; offer = offer.next) {
            if (offer.provide.operator().equals(Optional.of(Operator.EQUAL)))
                versions.put(offer.owner, offer.provide.evr().orElseThrow());
        }
        return versions;
    }
}
