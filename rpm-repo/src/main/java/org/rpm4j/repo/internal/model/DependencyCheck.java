package org.rpm4j.repo.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Expression;
import org.rpm4j.metadata.RpmMetadata;

/** Finds the Conflicts and Obsoletes that a fixed set of packages violates, in rpm's words. */
public final class DependencyCheck {
    private DependencyCheck() {}

    /**
     * One violated dependency of {@code owner}. {@code text} is the start of rpm's line, such as "a conflicts with".
     */
    public record Violation(RpmMetadata owner, String text, List<RpmMetadata> others) {}

    public static List<Violation> among(List<? extends RpmMetadata> packages) {
        Map<String, List<Map.Entry<Dependency, RpmMetadata>>> provided = new HashMap<>();
        for (RpmMetadata rpm : packages) {
            for (Dependency provide : rpm.provides())
                provided.computeIfAbsent(provide.name(), name -> new ArrayList<>())
                        .add(Map.entry(provide, rpm));
        }
        Map<String, List<RpmMetadata>> byName = packages.stream().collect(Collectors.groupingBy(RpmMetadata::name));
        List<Violation> found = new ArrayList<>();
        for (RpmMetadata rpm : packages) {
            for (Dependency conflict : rpm.conflicts()) {
                List<RpmMetadata> others = new ArrayList<>();
                Predicate<Expression> isProvided = term -> others.addAll(providersOf(term, provided, packages).stream()
                        .filter(other -> !other.equals(rpm))
                        .toList());
                if (RichDependencies.holds(conflict.expression(), isProvided))
                    found.add(new Violation(rpm, conflict + " conflicts with", others));
            }
            for (Dependency obsolete : rpm.obsoletes()) {
                List<RpmMetadata> others = byName.getOrDefault(obsolete.name(), List.of()).stream()
                        .filter(other -> !other.name().equals(rpm.name()) && obsolete.matches(other.nevra()))
                        .toList();
                if (!others.isEmpty()) found.add(new Violation(rpm, obsolete + " is obsoleted by", others));
            }
        }
        return found;
    }

    private static List<RpmMetadata> providersOf(
            Expression term,
            Map<String, List<Map.Entry<Dependency, RpmMetadata>>> provided,
            List<? extends RpmMetadata> packages) {
        if (term instanceof Expression.Simple simple) {
            Dependency wanted = simple.dependency();
            return Stream.<RpmMetadata>concat(
                            provided.getOrDefault(wanted.name(), List.of()).stream()
                                    .filter(entry -> entry.getKey().overlaps(wanted))
                                    .map(Map.Entry::getValue),
                            wanted.name().startsWith("/")
                                    ? packages.stream()
                                            .filter(rpm -> rpm.files().stream()
                                                    .anyMatch(
                                                            file -> file.path().equals(wanted.name())))
                                    : Stream.empty())
                    .toList();
        }
        List<RpmMetadata> result = new ArrayList<>(providersOf(term.operands().get(0), provided, packages));
        for (Expression operand : term.operands().subList(1, term.operands().size())) {
            List<RpmMetadata> other = providersOf(operand, provided, packages);
            if (term instanceof Expression.With) result.retainAll(other);
            else if (term instanceof Expression.Without) result.removeAll(other);
            else result.addAll(other);
        }
        return result;
    }
}
