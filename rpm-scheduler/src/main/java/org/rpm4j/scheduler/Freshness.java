package org.rpm4j.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rebuilds below a node: for each level of freshness, the latest build that has it. A build is out of date if
 * something below it with a level above 0 finished after it did, in this run or an earlier one. Immutable.
 */
final class Freshness {
    static final int UNBOUNDED = Integer.MAX_VALUE;
    static final Freshness NONE = new Freshness(List.of());

    /** By falling level and rising sequence, so that none outdoes another. */
    private final List<Mark> marks;

    private record Mark(int level, long sequence, String source) {}

    private Freshness(List<Mark> marks) {
        this.marks = marks;
    }

    static Freshness of(int level, long sequence, String source) {
        return level <= 0 ? NONE : new Freshness(List.of(new Mark(level, sequence, source)));
    }

    /** Returns this as a dependent sees it, one level lower. */
    Freshness aged() {
        if (marks.isEmpty() || (marks.size() == 1 && marks.get(0).level() == UNBOUNDED)) return this;
        return new Freshness(marks.stream()
                .map(mark -> new Mark(aged(mark.level()), mark.sequence(), mark.source()))
                .filter(mark -> mark.level() > 0)
                .toList());
    }

    static int aged(int level) {
        return level == UNBOUNDED ? level : Math.max(0, level - 1);
    }

    Freshness with(Freshness other) {
        if (covers(other)) return this;
        if (other.covers(this)) return other;
        List<Mark> kept = new ArrayList<>();
        Stream.concat(marks.stream(), other.marks.stream())
                .sorted(Comparator.comparingInt(Mark::level)
                        .thenComparingLong(Mark::sequence)
                        .reversed())
                .forEach(mark -> {
                    if (kept.isEmpty()
                            || mark.sequence() > kept.get(kept.size() - 1).sequence()) kept.add(mark);
                });
        return new Freshness(kept);
    }

    private boolean covers(Freshness other) {
        return other.marks.isEmpty()
                || (!marks.isEmpty()
                        && other.marks.size() == 1
                        && marks.get(0).level() >= other.marks.get(0).level()
                        && marks.get(0).sequence() >= other.marks.get(0).sequence());
    }

    /** Returns the highest level among the builds that finished after a given one. */
    int levelAfter(long sequence) {
        return after(sequence).map(Mark::level).orElse(0);
    }

    String sourceAfter(long sequence) {
        return after(sequence).map(Mark::source).orElse("");
    }

    private Optional<Mark> after(long sequence) {
        return marks.stream().filter(mark -> mark.sequence() > sequence).findFirst();
    }
}
