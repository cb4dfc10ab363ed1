package org.rpm4j.repo.internal.solver;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Expression;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageIndex;

/**
 * Finds the binary packages that match a dependency across repositories, like libsolv's whatprovides index. Results are
 * package ids.
 */
public final class Providers {
    private final List<Part> parts;

    /** The owners of each path that occurs in a file dependency. */
    private final Map<String, Ids> paths = new HashMap<>();

    /**
     * The index of one repository, and the pool id of each of its packages; -1 for an excluded or duplicate package.
     */
    static final class Part {
        final PackageIndex index;
        final int[] ids;

        Part(PackageIndex index, int[] ids) {
            this.index = index;
            this.ids = ids;
        }
    }

    /** Creates an index in which the id of each package is its position in the list. */
    public static Providers among(List<PackageData> packages) {
        return new Providers(List.of(new Part(
                new ListIndex(packages), IntStream.range(0, packages.size()).toArray())));
    }

    /** Creates the index, and resolves file dependencies against the paths in the primary metadata. */
    Providers(List<Part> parts) {
        this.parts = parts;
        for (Part part : parts) {
            for (String path : part.index.namedPaths()) paths.putIfAbsent(path, new Ids());
        }
        forEachOwner(paths.keySet(), this::addPath);
    }

    /** Visits each binary package whose primary metadata lists one of the wanted paths. */
    void forEachOwner(Set<String> wanted, ObjIntConsumer<String> action) {
        for (Part part : parts)
            part.index.forEachOwner(wanted, (path, owner) -> {
                if (part.ids[owner] >= 0) action.accept(path, part.ids[owner]);
            });
    }

    /** Returns the binary packages that obsolete any version of a name, in ascending order of id. */
    int[] obsoleting(String name) {
        Ids found = new Ids();
        for (Part part : parts)
            part.index.forEachObsoleter(name, owner -> {
                if (part.ids[owner] >= 0) found.add(part.ids[owner]);
            });
        return found.toSet();
    }

    public static Optional<Expression> parse(Dependency dependency) {
        try {
            return Optional.of(dependency.expression());
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** Returns the paths that occur in file dependencies. */
    Set<String> indexedPaths() {
        return Collections.unmodifiableSet(paths.keySet());
    }

    /** Records that a binary package owns a path. Call this only before the index is shared between threads. */
    void addPath(String path, int id) {
        Ids owners = paths.get(path);
        if (owners != null) owners.add(id);
    }

    /** Returns the packages that match a simple (not rich) dependency, in ascending order of id. */
    int[] of(Dependency dependency) {
        Ids found = new Ids();
        for (Part part : parts)
            part.index.forEachProvide(dependency.name(), (provide, owner) -> {
                if (part.ids[owner] >= 0 && provide.overlaps(dependency)) found.add(part.ids[owner]);
            });
        Ids owners = paths.get(dependency.name());
        for (int i = 0; owners != null && i < owners.size(); i++) found.add(owners.get(i));
        return found.toSet();
    }

    /**
     * Returns the packages that each satisfy an expression on their own. Its only operators may be {@code or},
     * {@code with} and {@code without}.
     */
    public int[] of(Expression expression) {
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
