package org.rpm4j.repo.internal.solver;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Suggestions;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.rpmmd.Comps;

/**
 * Parses install requests into clauses, which libsolv calls job rules. As in dnf, a request is tried as a group, a
 * package file, a package name or pattern, and finally a capability or path.
 */
public final class Requests {
    public final List<Clause> clauses = new ArrayList<>();
    public final List<Failure> failures = new ArrayList<>();
    public final List<String> warnings = new ArrayList<>();

    private final Solver solver;
    private final Pool pool;
    private final Supplier<Comps> comps;

    public Requests(Solver solver, Supplier<Comps> comps) {
        this.solver = solver;
        this.pool = solver.pool;
        this.comps = comps;
    }

    public void add(String request) throws IOException {
        if (request.startsWith("@")) {
            addGroup(request);
        } else if (!addFile(request) && !addNamed(request)) {
            addCapability(request);
        }
    }

    private boolean addFile(String request) {
        if (!request.endsWith(".rpm")) return false;
        OptionalInt file = IntStream.range(0, pool.size())
                .filter(id -> pool.get(id).location().equals(request))
                .findFirst();
        if (file.isEmpty()) return false;
        if (pool.fitsArch(file.getAsInt())) {
            clauses.add(solver.exactly(file.getAsInt()));
        } else {
            fail(request, pool.get(file.getAsInt()) + " cannot be installed on " + pool.arch);
        }
        return true;
    }

    private boolean addNamed(String request) {
        int[] found =
                pool.select(request, id -> pool.isUsable(id) && pool.get(id).isBinary());
        if (found.length == 0 && request.matches(".*src(\\.rpm)?"))
            found = pool.select(request, id -> pool.get(id).isSource());
        if (found.length == 0)
            found = pool.select(
                    request,
                    id -> pool.isHidden(id)
                            && pool.fitsArch(id)
                            && pool.get(id).isBinary()
                            && hasVersionAndRelease(request, pool.get(id)));
        if (Glob.isPattern(request)) {
            byName(found)
                    .forEach(versions -> choose(
                            request,
                            Glob.matches(request, pool.get(versions[0]).name()) ? withObsoleters(versions) : versions));
        } else if (found.length > 0) {
            choose(request, pool.get(found[0]).name().equals(request) ? withObsoleters(found) : found);
        }
        return found.length > 0;
    }

    private static boolean hasVersionAndRelease(String request, PackageData pkg) {
        return request.contains(pkg.evr().version() + "-" + pkg.evr().release().orElse(""));
    }

    private void addCapability(String request) throws IOException {
        Dependency capability;
        try {
            capability = request.startsWith("/") ? Dependency.named(request) : Dependency.parse(request);
        } catch (IllegalArgumentException notACapability) {
            fail(request, UnavailableReasons.request(pool, request, Ids.NONE));
            return;
        }
        if (capability.isRich() || pool.isGiven(capability)) {
            clauses.addAll(ClauseCompiler.compile(pool, Clause.Kind.REQUEST, capability));
            return;
        }
        int[] providers = pool.lookUp(capability);
        int[] usable = IntStream.of(providers).filter(pool::isUsable).toArray();
        if (usable.length == 0) {
            fail(request, UnavailableReasons.request(pool, request, providers));
        } else if (Glob.isPattern(request) && !Pool.isPath(request)) {
            byName(usable).forEach(versions -> choose(capability, versions));
        } else {
            choose(capability, usable);
        }
    }

    private void addGroup(String request) {
        Optional<List<Comps.Member>> members = comps.get().membersOf(request.substring(1));
        if (members.isEmpty())
            fail(
                    request,
                    "no group or environment is named " + Syntax.quote(request.substring(1))
                            + Suggestions.didYouMean(
                                    request.substring(1), comps.get().ids()));
        for (Comps.Member member : members.orElse(List.of())) {
            int[] found = IntStream.of(pool.select(
                            member.name(),
                            id -> pool.isUsable(id) && pool.get(id).isBinary()))
                    .filter(id -> !member.basearchOnly() || !pool.is32BitOn64Bit(id))
                    .toArray();
            if (found.length == 0) {
                warnings.add(request + " names " + member.name() + ", which is not available");
            } else if (member.condition().isEmpty()) {
                choose(member.name(), withObsoleters(found));
            } else {
                clauses.addAll(ClauseCompiler.compile(
                        pool,
                        Clause.Kind.REQUEST,
                        Dependency.named("(" + member.name() + " if " + member.condition() + ")")));
            }
        }
    }

    private List<int[]> byName(int[] ids) {
        return IntStream.of(ids)
                .boxed()
                .collect(Collectors.groupingBy(id -> pool.get(id).name(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(versions -> versions.stream().mapToInt(id -> id).toArray())
                .toList();
    }

    private int[] withObsoleters(int[] versions) {
        IntStream obsoleters = IntStream.of(
                        solver.obsoleting(pool.get(versions[0]).name()))
                .filter(id ->
                        IntStream.of(pool.obsoletedBy(id)).anyMatch(obsoleted -> Ids.contains(versions, obsoleted)));
        return IntStream.concat(IntStream.of(versions), obsoleters).distinct().toArray();
    }

    private void choose(String request, int[] candidates) {
        choose(Dependency.named(request), candidates);
    }

    private void choose(Dependency request, int[] candidates) {
        Ranking ranking = Ranking.of(pool, candidates);
        int[] options =
                pool.settings.machine().best() ? Arrays.copyOf(ranking.sorted, ranking.tiedCount) : ranking.sorted;
        clauses.add(new Clause(Clause.Kind.REQUEST, request, Ids.NONE, options, options.length, ranking.tiedCount));
    }

    private void fail(String request, String reason) {
        failures.add(new Failure(Failure.REQUEST, Dependency.named(request), reason, List.of()));
    }
}
