package org.rpm4j.repo.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Expression;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.metadata.RpmMetadata;

/** Finds the dependencies that a fixed set of packages violates, in rpm's words. */
public final class DependencyCheck {
    private final List<? extends RpmMetadata> packages;
    private final Map<String, List<Map.Entry<Dependency, RpmMetadata>>> provided = new HashMap<>();
    private final Map<String, List<? extends RpmMetadata>> knownOwners = new HashMap<>();
    private final Function<String, List<? extends RpmMetadata>> owners;

    /**
     * One violated dependency of {@code owner}. {@code text} is the start of rpm's line, such as "a conflicts with",
     * and {@code others} share the blame.
     */
    public record Violation(RpmMetadata owner, String text, List<RpmMetadata> others) {}

    /** Takes the packages, and a function that tells which of them have a path. It is asked once for each path. */
    public DependencyCheck(List<? extends RpmMetadata> packages, Function<String, List<? extends RpmMetadata>> owners) {
        this.packages = packages;
        this.owners = owners;
        for (RpmMetadata rpm : packages) {
            for (Dependency provide : rpm.provides())
                provided.computeIfAbsent(provide.name(), name -> new ArrayList<>())
                        .add(Map.entry(provide, rpm));
        }
    }

    /** Checks packages that have all the files that they list. */
    public static DependencyCheck among(List<? extends RpmMetadata> packages) {
        return new DependencyCheck(
                packages,
                path -> packages.stream()
                        .filter(rpm -> rpm.files().stream()
                                .anyMatch(file -> file.path().equals(path)))
                        .toList());
    }

    /** Returns the violated Conflicts and Obsoletes. */
    public List<Violation> conflicts() {
        Map<String, List<RpmMetadata>> byName = packages.stream().collect(Collectors.groupingBy(RpmMetadata::name));
        List<Violation> found = new ArrayList<>();
        for (RpmMetadata rpm : packages) {
            for (Dependency conflict : rpm.conflicts()) {
                List<RpmMetadata> others = new ArrayList<>();
                Predicate<Expression> isProvided = term -> others.addAll(providersOf(term).stream()
                        .filter(other -> !other.nevra().equals(rpm.nevra()))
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

    /** Returns the unmet requirements that still matter after installation. */
    public List<Violation> unmetRequirements() {
        List<Violation> found = new ArrayList<>();
        for (RpmMetadata rpm : packages) {
            for (Dependency need : rpm.requires()) {
                if (need.isRpmlib()
                        || need.isMissingOk()
                        || DependencyFlags.isOnlyForInstalling(need.flags())
                        || RichDependencies.holds(
                                need.expression(), term -> !providersOf(term).isEmpty())) continue;
                found.add(new Violation(
                        rpm,
                        need + " is needed by",
                        triggersOf(need.expression()).toList()));
            }
        }
        return found;
    }

    /** Returns the packages that satisfy a condition in an expression. */
    private Stream<RpmMetadata> triggersOf(Expression expression) {
        return expression instanceof Expression.Conditional conditional
                ? Stream.concat(mentionedIn(conditional.condition()), triggersOf(conditional.subject()))
                : expression.operands().stream().flatMap(this::triggersOf);
    }

    private Stream<RpmMetadata> mentionedIn(Expression expression) {
        return expression instanceof Expression.Simple
                ? providersOf(expression).stream()
                : expression.operands().stream().flatMap(this::mentionedIn);
    }

    private List<RpmMetadata> providersOf(Expression term) {
        if (term instanceof Expression.Simple simple) {
            Dependency wanted = simple.dependency();
            return Stream.<RpmMetadata>concat(
                            provided.getOrDefault(wanted.name(), List.of()).stream()
                                    .filter(entry -> entry.getKey().overlaps(wanted))
                                    .map(Map.Entry::getValue),
                            wanted.name().startsWith("/")
                                    ? knownOwners.computeIfAbsent(wanted.name(), owners).stream()
                                    : Stream.empty())
                    .toList();
        }
        List<RpmMetadata> result = new ArrayList<>(providersOf(term.operands().get(0)));
        for (Expression operand : term.operands().subList(1, term.operands().size())) {
            List<RpmMetadata> other = providersOf(operand);
            Predicate<RpmMetadata> inOther =
                    rpm -> other.stream().anyMatch(each -> each.nevra().equals(rpm.nevra()));
            if (term instanceof Expression.With) result.removeIf(inOther.negate());
            else if (term instanceof Expression.Without) result.removeIf(inOther);
            else result.addAll(other);
        }
        return result;
    }
}
