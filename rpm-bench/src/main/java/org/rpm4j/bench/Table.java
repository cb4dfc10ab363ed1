package org.rpm4j.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;

/** The results, as a Markdown table. Times are in nanoseconds. */
final class Table {
    private final StringBuilder rows = new StringBuilder(
            "| Work | rpm4j | Beside | Its figure | Ratio | Target | Met |\n|---|---|---|---|---|---|---|\n");

    /** Adds a row whose target is a minimum speed-up over another implementation. A target of 0 means none. */
    void faster(String work, double ours, String peer, double theirs, double target) {
        row(
                work,
                time(ours),
                peer,
                time(theirs),
                number(theirs / ours) + "x as fast",
                target == 0 ? "" : number(target) + "x",
                theirs / ours >= target);
    }

    /** Adds a row with a speed-up target, or with only rpm4j's time if the other implementation is not installed. */
    void faster(String work, double ours, String peer, OptionalDouble theirs, double target) {
        if (theirs.isPresent()) {
            faster(work, ours, peer, theirs.getAsDouble(), target);
        } else {
            row(work, time(ours), peer, "not installed", "", "", false);
        }
    }

    /** Adds a row whose target is a maximum ratio to a baseline time. */
    void within(String work, double ours, String floor, double theirs, double target) {
        row(
                work,
                time(ours),
                floor,
                time(theirs),
                number(ours / theirs) + "x as long",
                target == 0 ? "" : "at most " + number(target) + "x",
                ours / theirs <= target);
    }

    /** Adds a row with an absolute bound. */
    void atMost(String work, double ours, double target, String unit) {
        row(work, number(ours) + " " + unit, "", "", "", "at most " + number(target) + " " + unit, ours <= target);
    }

    private void row(String work, String ours, String peer, String theirs, String ratio, String target, boolean met) {
        rows.append("| ")
                .append(String.join(
                        " | ", work, ours, peer, theirs, ratio, target, target.isEmpty() ? "" : met ? "yes" : "**no**"))
                .append(" |\n");
    }

    private static String time(double nanos) {
        return nanos < 1e3
                ? number(nanos) + " ns"
                : nanos < 1e6
                        ? number(nanos / 1e3) + " µs"
                        : nanos < 1e9
                                ? number(nanos / 1e6) + " ms"
                                : nanos < 3.6e12 ? number(nanos / 1e9) + " s" : number(nanos / 3.6e12) + " h";
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    @Override
    public String toString() {
        return rows.toString();
    }

    /** Adds a time that has no baseline in a warm process. */
    void alone(String work, double ours) {
        row(work, time(ours), "", "", "", "", false);
    }
}
