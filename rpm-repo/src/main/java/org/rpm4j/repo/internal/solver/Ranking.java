package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.version.Evr;

/** Candidate packages sorted in dnf's order of preference, which libsolv calls its policy. */
final class Ranking {
    private static final Pattern HASH = Pattern.compile("[0-9a-f]{4,}");

    final int[] sorted;

    /** The number of leading candidates that are tied, so that a weak dependency may decide between them. */
    final int tiedCount;

    private Ranking(int[] sorted, int tiedCount) {
        this.sorted = sorted;
        this.tiedCount = tiedCount;
    }

    /**
     * Ranks candidates by these criteria, in order:
     *
     * <ol>
     *   <li>{@link Pool#compareRank};
     *   <li>not superseded by a newer candidate of the same name, or obsoleted by another candidate;
     *   <li>higher versions of the capabilities that they provide in common;
     *   <li>no newer version of the name in the pool with the same priority and architecture rank;
     *   <li>name, descending version, and repository order.
     * </ol>
     */
    static Ranking of(Pool pool, int[] candidates) {
        // As in libsolv, an installed package never loses on priority.
        int best = Integer.MAX_VALUE;
        for (int id : candidates) best = Math.min(best, pool.priority(id));
        return of(pool, candidates, best);
    }

    /** Ranks candidates, giving an installed one only the priority of a repository that has it. */
    static Ranking byRepositories(Pool pool, int[] candidates) {
        return of(pool, candidates, Integer.MAX_VALUE);
    }

    private static Ranking of(Pool pool, int[] candidates, int installedPriority) {
        if (candidates.length < 2) return new Ranking(candidates, candidates.length);
        if (differOnlyInVersion(pool, candidates, installedPriority))
            return new Ranking(newestFirst(pool, candidates), 1);
        Comparator<Integer> rank = (a, b) -> pool.compareRank(a, b, installedPriority);
        List<Integer> rest = IntStream.of(candidates)
                .boxed()
                .sorted(rank.thenComparing(id -> pool.get(id).name())
                        .thenComparing((a, b) ->
                                pool.get(b).evr().compareTo(pool.get(a).evr()))
                        .thenComparing(id -> id))
                .toList();
        List<Integer> sorted = new ArrayList<>();
        int tiedCount = 0;
        for (int start = 0, end = 0; start < rest.size(); start = end) {
            while (end < rest.size() && rank.compare(rest.get(start), rest.get(end)) == 0) end++;
            Set<Integer> equals = new LinkedHashSet<>(rest.subList(start, end));
            List<Integer> best = newestNotObsoleted(pool, equals);
            Map<Integer, Integer> behind = best.size() < 2 ? Map.of() : behindInProvides(pool, best);
            best.sort(Comparator.<Integer>comparingInt(id -> behind.getOrDefault(id, 0))
                    .thenComparing(id -> hasNewer(pool, id)));
            if (start == 0) tiedCount = best.size();
            best.forEach(equals::remove);
            sorted.addAll(best);
            sorted.addAll(equals);
        }
        return new Ranking(sorted.stream().mapToInt(id -> id).toArray(), tiedCount);
    }

    /** Returns whether only the version decides, which is the usual case and needs none of the other criteria. */
    private static boolean differOnlyInVersion(Pool pool, int[] candidates, int installedPriority) {
        PackageData first = pool.get(candidates[0]);
        for (int id : candidates) {
            if (!pool.get(id).name().equals(first.name())
                    || pool.get(id).isSource() != first.isSource()
                    || pool.compareRank(id, candidates[0], installedPriority) != 0) return false;
        }
        return true;
    }

    private static int[] newestFirst(Pool pool, int[] candidates) {
        Integer[] ids = new Integer[candidates.length];
        Arrays.setAll(ids, i -> candidates[i]);
        Arrays.sort(ids, (a, b) -> {
            int order = pool.get(b).evr().compareTo(pool.get(a).evr());
            return order != 0 ? order : Integer.compare(a, b);
        });
        int[] sorted = new int[ids.length];
        Arrays.setAll(sorted, i -> ids[i]);
        return sorted;
    }

    /**
     * Returns the newest candidate of each name, except those that another of them obsoletes. The input must be sorted
     * newest first.
     */
    private static List<Integer> newestNotObsoleted(Pool pool, Set<Integer> candidates) {
        Set<String> names = new HashSet<>();
        List<Integer> newest = candidates.stream()
                .filter(id -> names.add(pool.get(id).isSource() + pool.get(id).name()))
                .toList();
        Set<Integer> obsolete = new HashSet<>();
        for (int id : newest.size() < 2 ? List.<Integer>of() : newest) {
            for (int obsoleted : pool.obsoletedBy(id)) {
                if (!Ids.contains(pool.obsoletedBy(obsoleted), id)) obsolete.add(obsoleted);
            }
        }
        List<Integer> kept = new ArrayList<>(newest);
        if (!obsolete.containsAll(newest)) kept.removeIf(obsolete::contains);
        return kept;
    }

    /** Counts, for each candidate, the higher versions at which other candidates provide the same capabilities. */
    private static Map<Integer, Integer> behindInProvides(Pool pool, List<Integer> candidates) {
        Map<String, Map<Integer, Evr>> byName = new HashMap<>();
        for (int id : candidates) {
            for (Dependency provide : pool.get(id).dependencies(DependencyKind.PROVIDES)) {
                if (provide.operator().equals(Optional.of(Operator.EQUAL)))
                    byName.computeIfAbsent(provide.name(), name -> new HashMap<>())
                            .merge(id, provide.evr().orElseThrow(), (a, b) -> a.isNewerThan(b) ? a : b);
            }
        }
        Map<Integer, Integer> behind = new HashMap<>();
        for (Map<Integer, Evr> versions : byName.values()) {
            if (versions.size() < 2) continue;
            versions.values().removeIf(evr -> HASH.matcher(evr.toString()).matches());
            List<Evr> descending = new ArrayList<>(new TreeSet<>(versions.values()).descendingSet());
            versions.forEach((id, evr) -> behind.merge(
                    id, Collections.binarySearch(descending, evr, Comparator.reverseOrder()), Integer::sum));
        }
        return behind;
    }

    private static boolean hasNewer(Pool pool, int id) {
        return IntStream.of(pool.named(pool.get(id).name()))
                .anyMatch(other -> pool.get(other).isSource() == pool.get(id).isSource()
                        && pool.hasSamePriorityAndArch(other, id)
                        && pool.get(other).evr().isNewerThan(pool.get(id).evr()));
    }
}
