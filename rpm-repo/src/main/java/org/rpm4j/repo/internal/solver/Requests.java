package org.rpm4j.repo.internal.solver;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Suggestions;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.Names;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.modules.ModuleSet;
import org.rpm4j.repo.internal.modules.ProfileRequest;
import org.rpm4j.repo.internal.rpmmd.Comps;

/**
 * Parses install requests into clauses, which libsolv calls job rules. As in dnf, a request is tried as a module, a
 * group, a package file, a package name or pattern, and finally a capability or path.
 */
public final class Requests {
    private static final Pattern GROUP_WITH_TYPES =
            Pattern.compile("@(.+)/((?:,?(?:mandatory|default|conditional|optional)){1,4})");

    public final List<Clause> clauses = new ArrayList<>();
    public final List<Failure> failures = new ArrayList<>();
    public final List<String> warnings = new ArrayList<>();

    /** The same requests as {@code clauses}, but with every candidate, as they are without dnf's {@code best}. */
    final List<Clause> relaxed = new ArrayList<>();

    /** The best candidates of each request that nothing installed satisfies. */
    final Map<Clause, int[]> best = new LinkedHashMap<>();

    private final Solver solver;
    private final Pool pool;
    private final Supplier<Comps> comps;
    private final Supplier<ModuleSet> modules;
    private final boolean obsoletes;

    public Requests(Solver solver, Supplier<Comps> comps, Supplier<ModuleSet> modules, boolean obsoletes) {
        this.obsoletes = obsoletes;
        this.modules = modules;
        this.solver = solver;
        this.pool = solver.pool;
        this.comps = comps;
    }

    /** Adds a request for exactly one package. */
    public void addPackage(int id) {
        addAll(List.of(solver.exactly(pool.installedCopyOf(id))));
    }

    private void addAll(List<Clause> exact) {
        clauses.addAll(exact);
        relaxed.addAll(exact);
    }

    public void add(String request) throws IOException {
        if (request.startsWith("@")) {
            ProfileRequest.parse(request, modules.get())
                    .ifPresentOrElse(profiles -> addProfiles(request, profiles), () -> addGroup(request));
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
            addPackage(file.getAsInt());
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
        if (found.length == 0 && pool.settings.installed().isEmpty())
            found = pool.select(
                    request,
                    id -> pool.isHidden(id)
                            && pool.fitsArch(id)
                            && pool.get(id).isBinary()
                            && hasVersionAndRelease(request, pool.get(id)));
        if (pool.options().allArches() || hasArchPattern(request, found)) {
            byNameAndArch(found).forEach(versions -> choose(request, withObsoleters(versions)));
        } else if (Glob.isPattern(request)) {
            byName(found)
                    .forEach(versions -> choose(
                            request,
                            Glob.matches(request, pool.get(versions[0]).name()) ? withObsoleters(versions) : versions));
        } else if (found.length > 0) {
            choose(request, pool.get(found[0]).name().equals(request) ? withObsoleters(found) : found);
        }
        return found.length > 0;
    }

    /** Returns whether a request such as {@code glibc.*} has a pattern for its architecture. */
    private boolean hasArchPattern(String request, int[] found) {
        int dot = request.lastIndexOf('.');
        return dot > 0
                && found.length > 0
                && Glob.isPattern(request.substring(dot))
                && Glob.matches(request.substring(dot + 1), pool.get(found[0]).arch())
                && Names.matchesWithoutArch(request.substring(0, dot), pool.get(found[0]));
    }

    private static boolean hasVersionAndRelease(String request, PackageData pkg) {
        return request.contains(pkg.evr().version() + "-" + pkg.evr().release().orElse(""));
    }

    private void addCapability(String request) throws IOException {
        Dependency capability;
        try {
            capability = request.startsWith("/")
                    ? Dependency.named(request.replaceFirst("(?<=.)/+$", ""))
                    : Dependency.parse(request);
        } catch (IllegalArgumentException notACapability) {
            fail(request, UnavailableReasons.request(pool, request, Ids.NONE));
            return;
        }
        if (capability.isRich() || pool.isGiven(capability)) {
            addAll(ClauseCompiler.compile(pool, Clause.Kind.REQUEST, capability));
            return;
        }
        int[] providers = pool.lookUp(capability);
        int[] usable = IntStream.of(providers).filter(pool::isUsable).toArray();
        if (usable.length == 0) {
            fail(request, UnavailableReasons.request(pool, request, providers));
        } else if (pool.options().allArches()) {
            byNameAndArch(usable).forEach(versions -> choose(capability, versions));
        } else if (Glob.isPattern(request) && !Pool.isPath(request)) {
            byName(usable).forEach(versions -> choose(capability, versions));
        } else {
            choose(capability, usable);
        }
    }

    private void addProfiles(String request, ProfileRequest profiles) {
        try {
            for (String name : profiles.packageNames()) {
                int[] found = usableNamed(name);
                int[] own = IntStream.of(found)
                        .filter(id -> profiles.contains(pool.get(id)) || pool.isHotfix(id))
                        .toArray();
                if (found.length == 0) fail(request, request + " names " + name + ", which is not available");
                else choose(name, own.length > 0 ? own : found);
            }
        } catch (IllegalArgumentException e) {
            fail(request, Failures.reason(e));
        }
    }

    private int[] usableNamed(String name) {
        return IntStream.of(pool.named(name))
                .filter(id -> pool.isUsable(id) && pool.get(id).isBinary())
                .toArray();
    }

    /** Adds a group. As in dnf, {@code @NAME/TYPE,TYPE} replaces the configured package types. */
    private void addGroup(String request) {
        Matcher typed = GROUP_WITH_TYPES.matcher(request);
        String name = typed.matches() ? typed.group(1) : request.substring(1);
        List<String> types = typed.matches()
                ? List.of(typed.group(2).split(",", -1))
                : pool.options().groupPackageTypes();
        Optional<List<Comps.Member>> members = comps.get().membersOf(name);
        if (members.isEmpty())
            fail(
                    request,
                    "no module, group or environment is named " + Syntax.quote(name)
                            + ProfileRequest.hintFor(request, modules.get())
                            + Suggestions.didYouMean(name, comps.get().ids()));
        for (Comps.Member member : members.orElse(List.of())) {
            if (types.contains(member.type())) addMember(request, member);
        }
    }

    private void addMember(String request, Comps.Member member) {
        int[] found = IntStream.of(pool.select(
                        member.name(), id -> pool.isUsable(id) && pool.get(id).isBinary()))
                .filter(id -> !member.basearchOnly() || !pool.is32BitOn64Bit(id))
                .toArray();
        if (found.length == 0) {
            warnings.add(request + " names " + member.name() + ", which is not available");
        } else if (!member.condition().isEmpty()) {
            addAll(ClauseCompiler.compile(
                    pool,
                    Clause.Kind.REQUEST,
                    Dependency.named("(" + member.name() + " if " + member.condition() + ")")));
        } else {
            for (int[] versions : pool.options().allArches() ? byNameAndArch(found) : List.of(found))
                choose(member.name(), withObsoleters(versions));
        }
    }

    private List<int[]> byName(int[] ids) {
        return groupedBy(ids, PackageData::name);
    }

    private List<int[]> byNameAndArch(int[] ids) {
        return groupedBy(ids, pkg -> pkg.name() + "." + pkg.arch());
    }

    private List<int[]> groupedBy(int[] ids, Function<PackageData, String> key) {
        return IntStream.of(ids)
                .boxed()
                .collect(Collectors.groupingBy(id -> key.apply(pool.get(id)), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(versions -> versions.stream().mapToInt(id -> id).toArray())
                .toList();
    }

    private int[] withObsoleters(int[] versions) {
        if (!obsoletes) return versions;
        IntStream obsoleters = IntStream.of(
                        solver.obsoleting(pool.get(versions[0]).name()))
                .filter(id ->
                        IntStream.of(pool.obsoletedBy(id)).anyMatch(obsoleted -> Ids.contains(versions, obsoleted)));
        return IntStream.concat(IntStream.of(versions), obsoleters).distinct().toArray();
    }

    private void choose(String request, int[] candidates) {
        choose(Dependency.named(request), candidates);
    }

    void choose(Dependency request, int[] candidates) {
        Ranking ranking = Ranking.of(pool, candidates);
        int[] top = Arrays.copyOf(ranking.sorted, ranking.tiedCount);
        Clause any = clauseFor(request, ranking.sorted, top.length);
        relaxed.add(any);
        clauses.add(pool.options().best() ? clauseFor(request, top, top.length) : any);
        if (!pool.isInstalled(any.options[0])) best.put(any, top);
    }

    private Clause clauseFor(Dependency request, int[] ranked, int tiedCount) {
        int[] options = pool.settings.installed().isEmpty() ? ranked : installedFirst(ranked, tiedCount);
        return new Clause(
                Clause.Kind.REQUEST,
                request,
                Ids.NONE,
                options,
                options.length,
                hasInstalledName(options[0]) ? 1 : tiedCount);
    }

    /** Puts installed packages first, and then those of the best options that are other versions of installed ones. */
    private int[] installedFirst(int[] options, int tiedCount) {
        return Stream.of(
                        IntStream.of(options).filter(pool::isInstalled),
                        Arrays.stream(options, 0, tiedCount).filter(this::hasInstalledName),
                        IntStream.of(options))
                .flatMapToInt(ids -> ids)
                .distinct()
                .toArray();
    }

    private boolean hasInstalledName(int id) {
        return IntStream.of(pool.named(pool.get(id).name())).anyMatch(pool::isInstalled);
    }

    void fail(String request, String reason) {
        failures.add(new Failure(Failure.REQUEST, Dependency.named(request), reason, List.of()));
    }
}
