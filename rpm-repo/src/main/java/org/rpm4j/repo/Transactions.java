package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.repo.internal.solver.DependencyEdge;
import org.rpm4j.repo.internal.solver.Plan;
import org.rpm4j.repo.internal.solver.Pool;

/** Converts the solver's plans to the public {@link Transaction}. */
final class Transactions {
    private Transactions() {}

    static Transaction failed(List<Problem> problems, List<String> warnings) {
        return new Transaction(
                List.of(),
                new Resolution(List.of(), List.of(), List.of(), problems, false).withWarnings(warnings),
                Map::of);
    }

    static Transaction of(Plan plan, PackageTable table) {
        if (!plan.problems().isEmpty()) return failed(table.problems(plan.problems()), plan.warnings());
        Comparator<Plan.Change> byNevra =
                Comparator.comparing(change -> table.get(change.id()).nevra());
        List<Transaction.Action> actions = new ArrayList<>();
        plan.added().stream().sorted(byNevra).forEach(change -> actions.add(action(change, false, table)));
        plan.removed().stream().sorted(byNevra).forEach(change -> actions.add(action(change, true, table)));
        return new Transaction(actions, resolution(plan, table), () -> {
            Map<RpmPackage, String> skipped = new LinkedHashMap<>();
            plan.skipped().get().forEach((id, reason) -> skipped.put(table.get(id), reason));
            return Collections.unmodifiableMap(skipped);
        });
    }

    private static Transaction.Action action(Plan.Change change, boolean removal, PackageTable table) {
        RpmPackage pkg = table.get(change.id());
        List<RpmPackage> replaced = change.replaced().stream().map(table::get).toList();
        Transaction.Kind kind = removal
                ? Transaction.Kind.REMOVE
                : replaced.stream()
                        .filter(old -> old.name().equals(pkg.name()))
                        .findFirst()
                        .map(old -> old.evr().isNewerThan(pkg.evr())
                                ? Transaction.Kind.DOWNGRADE
                                : Transaction.Kind.UPGRADE)
                        .orElse(Transaction.Kind.INSTALL);
        return new Transaction.Action(kind, pkg, replaced, Json.word(change.reason()), table.links(change.chain()));
    }

    /** Returns the added packages. The roots are the requested ones, and those that no added package brings in. */
    private static Resolution resolution(Plan plan, PackageTable table) {
        Pool pool = table.solver.pool;
        List<DependencyEdge> links = plan.links().stream()
                .filter(link -> !pool.isInstalled(link.from()) && !pool.isInstalled(link.to()))
                .toList();
        List<RpmPackage> roots = plan.added().stream()
                .filter(change -> change.chain().isEmpty()
                        || pool.isInstalled(
                                change.chain().get(change.chain().size() - 1).from()))
                .map(change -> table.get(change.id()))
                .toList();
        return new Resolution(
                        roots,
                        ComputedList.map(plan.added(), change -> table.get(change.id())),
                        table.links(links),
                        List.of(),
                        false)
                .withWarnings(plan.warnings());
    }
}
