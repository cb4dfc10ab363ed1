package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.dependency.Operator;

/** Compares the resolver with an exhaustive search of all subsets, using an independent implementation of the rules. */
class BruteForceTest {
    private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "f", "v", "w");

    @Test
    void findsAValidSetWheneverOneExists() throws IOException {
        int solvable = 0;
        int unsolvable = 0;
        for (int seed = 0; seed < 600; seed++) {
            String[] described = randomRepository(new Random(seed * 31L));
            Resolver resolver =
                    Repos.builder(described).weakDependencies(seed % 3 == 0).build();
            List<RpmPackage> all = resolver.packages();
            boolean multilib = all.stream().map(RpmPackage::arch).distinct().count() > 1;
            Set<RpmPackage> possible = new HashSet<>();
            for (int bits = 1; bits < 1 << all.size(); bits++) {
                int chosen = bits;
                List<RpmPackage> set = IntStream.range(0, all.size())
                        .filter(i -> (chosen & (1 << i)) != 0)
                        .mapToObj(all::get)
                        .toList();
                if (!possible.containsAll(set) && isValid(set)) possible.addAll(set);
            }
            for (RpmPackage root : all) {
                Resolution result = resolver.installPackages(List.of(root));
                String story = root + " in " + String.join("\n", described);
                // dnf's multilib rule forbids some valid sets; DnfDifferentialTest covers it.
                if (result.isComplete() || !multilib)
                    assertThat(result.isComplete()).as(story).isEqualTo(possible.contains(root));
                assertThat(result.packages())
                        .as(story)
                        .contains(root)
                        .allMatch(pkg -> result.why(pkg).isPresent());
                if (result.isComplete())
                    assertThat(isValid(result.packages())).as(story).isTrue();
            }
            if (!multilib)
                assertThat(resolver.check())
                        .hasSize(all.size() - possible.size())
                        .noneMatch(
                                problem -> possible.contains(problem.requested().orElseThrow()));
            solvable += possible.size();
            unsolvable += all.size() - possible.size();
        }
        assertThat(Math.min(solvable, unsolvable)).isGreaterThan(500);
    }

    /**
     * Returns a plain conflict, or a rich one that does not name its own package, for which rpm and libsolv have no
     * common rule.
     */
    private static String conflict(Random random, String name) {
        String text = expression(random, 1);
        return text.startsWith("(") && text.matches(".*\\b[vw" + name + "]\\b.*") ? conflict(random, name) : text;
    }

    static String[] randomRepository(Random random) {
        return IntStream.range(0, 9)
                .mapToObj(i -> NAMES.get(random.nextInt(6)))
                .map(name -> name + "-" + (1 + random.nextInt(3))
                        + (random.nextInt(5) == 0 ? ".i686" : "")
                        + "; provides: " + (random.nextBoolean() ? "v" : "w = " + random.nextInt(4))
                        + "; requires: " + (random.nextInt(4) == 0 ? "" : expression(random, 2)) + ", "
                        + (random.nextInt(3) == 0 ? expression(random, 1) : "")
                        + "; conflicts: " + (random.nextInt(3) == 0 ? conflict(random, name) : "") + "; obsoletes: "
                        + (random.nextInt(8) == 0 ? simple(random) : "")
                        + "; recommends: " + expression(random, 1) + "; supplements: "
                        + (random.nextInt(4) == 0 ? expression(random, 1) : ""))
                .toArray(String[]::new);
    }

    private static String simple(Random random) {
        return NAMES.get(random.nextInt(NAMES.size()))
                + (random.nextInt(4) == 0
                        ? List.of(" < ", " >= ", " = ").get(random.nextInt(3)) + (1 + random.nextInt(3))
                        : "");
    }

    private static String expression(Random random, int depth) {
        if (depth == 0 || random.nextBoolean()) return simple(random);
        String operator =
                List.of("and", "or", "or", "if", "unless", "with", "without").get(random.nextInt(7));
        int below = operator.startsWith("with") ? 0 : depth - 1;
        boolean otherwise = (operator.equals("if") || operator.equals("unless")) && random.nextBoolean();
        return "(" + expression(random, below) + " " + operator + " " + expression(random, below)
                + (otherwise ? " else " + expression(random, below) : "") + ")";
    }

    static boolean isValid(List<RpmPackage> set) {
        for (RpmPackage pkg : set) {
            List<RpmPackage> others =
                    set.stream().filter(other -> !other.equals(pkg)).toList();
            if (others.stream()
                    .anyMatch(other ->
                            other.name().equals(pkg.name()) && other.arch().equals(pkg.arch()))) return false;
            if (!pkg.dependencies(DependencyKind.REQUIRES).stream().allMatch(need -> holds(need.expression(), set)))
                return false;
            for (Dependency conflict : pkg.dependencies(DependencyKind.CONFLICTS)) {
                if (holds(conflict.expression(), others)) return false;
            }
            for (Dependency obsolete : pkg.dependencies(DependencyKind.OBSOLETES)) {
                if (others.stream().anyMatch(other -> obsolete.overlaps(self(other)))) return false;
            }
        }
        return true;
    }

    private static boolean holds(Expression expression, List<RpmPackage> set) {
        if (expression instanceof Expression.And)
            return expression.operands().stream().allMatch(operand -> holds(operand, set));
        if (expression instanceof Expression.Or)
            return expression.operands().stream().anyMatch(operand -> holds(operand, set));
        if (expression instanceof Expression.If rule)
            return holds(rule.condition(), set)
                    ? holds(rule.subject(), set)
                    : rule.otherwise().map(other -> holds(other, set)).orElse(true);
        if (expression instanceof Expression.Unless rule)
            return holds(rule.condition(), set)
                    ? rule.otherwise().map(other -> holds(other, set)).orElse(false)
                    : holds(rule.subject(), set);
        return set.stream().anyMatch(pkg -> matches(expression, pkg));
    }

    private static boolean matches(Expression expression, RpmPackage pkg) {
        if (expression instanceof Expression.Simple simple)
            return Stream.concat(Stream.of(self(pkg)), pkg.dependencies(DependencyKind.PROVIDES).stream())
                    .anyMatch(simple.dependency()::overlaps);
        return matches(expression.operands().get(0), pkg)
                && matches(expression.operands().get(1), pkg) == (expression instanceof Expression.With);
    }

    private static Dependency self(RpmPackage pkg) {
        return Dependency.of(pkg.name(), Operator.EQUAL, pkg.evr());
    }

    @Test
    void applyingAPlanLeavesAConsistentSystem() throws IOException {
        int changed = 0;
        for (int seed = 0; seed < 1500; seed++) {
            String[] described = randomRepository(new Random(seed * 31L));
            Resolver empty = Repos.resolver(described);
            List<RpmPackage> start = new ArrayList<>();
            for (RpmPackage pkg : empty.packages()) {
                start.add(pkg);
                if (!isValid(start)) start.remove(pkg);
            }
            Repository installed = Repos.of(
                    "installed",
                    start.stream()
                            .map(pkg -> described[empty.packages().indexOf(pkg)])
                            .toArray(String[]::new));
            Resolver resolver = Repos.builder(described)
                    .target(TargetSystem.builder().installed(installed).build())
                    .weakDependencies(seed % 3 == 0)
                    .allowErasing(seed % 2 == 0)
                    .build();
            List<Transaction> plans = new ArrayList<>(List.of(resolver.upgradeAll(), resolver.distroSync()));
            for (String name : NAMES)
                plans.addAll(List.of(resolver.planInstall(name), resolver.downgrade(name), resolver.remove(name)));
            assertThat(plans.get(0).isComplete())
                    .as("doing nothing is always possible")
                    .isTrue();
            for (Transaction plan : plans) {
                List<RpmPackage> after = new ArrayList<>(installed.packages());
                after.removeAll(plan.removed());
                after.addAll(plan.added());
                String story = plan + " on " + start + " in " + String.join("\n", described);
                assertThat(isValid(after)).as(story).isTrue();
                assertThat(plan.skipped().keySet()).as(story).noneMatch(after::contains);
                changed += plan.actions().isEmpty() ? 0 : 1;
            }
        }
        assertThat(changed).isGreaterThan(2000);
    }
}
