package org.rpm4j.cli.repositories;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.Transaction;
import org.rpm4j.repo.internal.json.Json;

/** Prints a transaction as a table like dnf's. */
public final class TransactionTable {
    private TransactionTable() {}

    public static void print(Transaction plan, Terminal terminal) {
        if (!plan.isComplete()) return;
        List<RpmPackage> packages =
                plan.actions().stream().map(Transaction.Action::rpmPackage).toList();
        String row = " %-" + width(packages, RpmPackage::name) + "s  %-" + width(packages, RpmPackage::arch) + "s  %-"
                + width(packages, pkg -> pkg.evr().toString()) + "s  %s";
        Map<String, List<Transaction.Action>> sections = plan.actions().stream()
                .sorted(Comparator.comparing(Transaction.Action::kind)
                        .thenComparing(action -> !action.reason().equals("requested"))
                        .thenComparing(Transaction.Action::reason))
                .collect(Collectors.groupingBy(TransactionTable::heading, LinkedHashMap::new, Collectors.toList()));
        sections.forEach((heading, actions) -> {
            terminal.println(heading + ":");
            for (Transaction.Action action : actions) {
                RpmPackage pkg = action.rpmPackage();
                terminal.println(String.format(
                        Locale.ROOT,
                        row,
                        pkg.name(),
                        pkg.arch(),
                        pkg.evr(),
                        pkg.repository().orElse("")));
                action.replaced().forEach(old -> terminal.println("     replacing " + old));
            }
        });
        if (!plan.skipped().isEmpty()) terminal.println("Would skip:");
        plan.skipped().forEach((pkg, reason) -> terminal.println(" " + pkg + ": " + reason));
        if (packages.isEmpty()) {
            terminal.println("Nothing to do.");
            return;
        }
        terminal.println(plan.added().size() + " added, " + plan.removed().size() + " removed; download "
                + size(plan.downloadSize(), "") + ", installed size " + size(plan.installedSizeChange(), "+"));
    }

    private static int width(List<RpmPackage> packages, Function<RpmPackage, String> column) {
        return Math.min(
                60, packages.stream().map(column).mapToInt(String::length).reduce(1, Math::max));
    }

    private static String heading(Transaction.Action action) {
        boolean replaces = action.kind() == Transaction.Kind.UPGRADE || action.kind() == Transaction.Kind.DOWNGRADE;
        return "Would " + Json.word(action.kind())
                + switch (replaces ? "" : action.reason()) {
                    case "dependency" -> " dependencies";
                    case "weak-dependency" -> " weak dependencies";
                    case "dependent" -> " dependent packages";
                    case "conflict" -> " conflicting packages";
                    case "unused" -> " unused dependencies";
                    case "install-limit" -> " versions beyond installonly_limit";
                    default -> "";
                };
    }

    private static String size(OptionalLong bytes, String sign) {
        if (bytes.isEmpty()) return "unknown";
        long value = bytes.getAsLong();
        if (Math.abs(value) < 1 << 10) return String.format(Locale.ROOT, "%" + sign + "d B", value);
        boolean small = Math.abs(value) < 1 << 20;
        return String.format(
                Locale.ROOT, "%" + sign + ".1f %s", value / (small ? 1024.0 : 1024.0 * 1024), small ? "KiB" : "MiB");
    }
}
