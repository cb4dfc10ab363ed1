package org.rpm4j.repo;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.repo.internal.json.Json;

/**
 * What dnf would change on a system: the packages that come and go, and why. Nothing has been changed. Check
 * {@link #isComplete()} first, because a transaction with problems has no actions. Immutable and thread-safe.
 *
 * <pre>{@code
 * Resolver resolver = Resolver.builder(List.of(Repository.open(Path.of("updates")))).target(TargetSystem.builder().build()).build();
 * Transaction plan = resolver.upgradeAll();
 * plan.actions().forEach(System.out::println);
 * Downloads.of(plan).writeLock(Path.of("rpms.lock"));
 * }</pre>
 *
 * @since 1.2
 */
public final class Transaction {
    private final List<Action> actions;
    private final Resolution resolution;
    private final Lazy<Map<RpmPackage, String>> skipped;

    Transaction(List<Action> actions, Resolution resolution, Supplier<Map<RpmPackage, String>> skipped) {
        this.actions = List.copyOf(actions);
        this.resolution = resolution;
        this.skipped = new Lazy<>(skipped);
    }

    /**
     * Returns whether there are no {@linkplain #problems() problems}. A complete transaction may have nothing to do.
     */
    public boolean isComplete() {
        return resolution.isComplete();
    }

    /** Returns why the request cannot be satisfied. A reason names the setting that would help, if there is one. */
    public List<Problem> problems() {
        return resolution.problems();
    }

    /** Returns warnings, such as one for a name to remove that is not installed. */
    public List<String> warnings() {
        return resolution.warnings();
    }

    /** Returns the actions: first those that add a package and then the removals, each sorted by NEVRA. */
    public List<Action> actions() {
        return actions;
    }

    /** Returns the packages to download, dependencies first. */
    public List<RpmPackage> added() {
        return resolution.packages();
    }

    /** Returns every installed package that goes, including those that are replaced, sorted by NEVRA. */
    public List<RpmPackage> removed() {
        return actions.stream()
                .flatMap(action -> action.kind == Kind.REMOVE ? Stream.of(action.pkg) : action.replaced.stream())
                .distinct()
                .sorted(Comparator.comparing(RpmPackage::nevra))
                .toList();
    }

    /**
     * Returns the newest versions that were not taken because they cannot be installed, each with the reason. The first
     * call runs the solver again for each.
     */
    public Map<RpmPackage, String> skipped() {
        return skipped.get();
    }

    /** Returns the added packages with the dependencies among them, for ordering them or rendering a graph. */
    public Resolution resolution() {
        return resolution;
    }

    /** Returns the total size of the files to download in bytes, or empty if a repository does not give a size. */
    public OptionalLong downloadSize() {
        return sum(added(), RpmPackage::fileSize);
    }

    /**
     * Returns by how many bytes the installed files grow, which is negative if they shrink, or empty if a size is not
     * known.
     */
    public OptionalLong installedSizeChange() {
        OptionalLong gained = sum(added(), RpmPackage::installedSize);
        OptionalLong freed = sum(removed(), RpmPackage::installedSize);
        return gained.isPresent() && freed.isPresent()
                ? OptionalLong.of(gained.getAsLong() - freed.getAsLong())
                : OptionalLong.empty();
    }

    private static OptionalLong sum(List<RpmPackage> packages, Function<RpmPackage, OptionalLong> size) {
        return packages.stream().map(size).allMatch(OptionalLong::isPresent)
                ? OptionalLong.of(packages.stream()
                        .map(size)
                        .mapToLong(OptionalLong::getAsLong)
                        .sum())
                : OptionalLong.empty();
    }

    /**
     * Returns this transaction as one line of JSON, as {@code rpm4j plan --json} prints it: an object with
     * {@code added}, {@code removed}, {@code skipped}, {@code problems}, {@code downloadSize} and
     * {@code installedSizeChange}. Later releases may add fields.
     */
    public String toJson() {
        return Json.text(ResultJson.of(this));
    }

    @Override
    public String toString() {
        return isComplete() ? actions.toString() : "problems: " + problems();
    }

    /** What an {@link Action} does with its package. Later releases may add constants. */
    public enum Kind {
        /** Adds a package under a new name, or another version of an install-only package. It may obsolete others. */
        INSTALL,
        /** Replaces an installed package with a newer version, or with the same version for another architecture. */
        UPGRADE,
        /** Replaces an installed package with an older version. */
        DOWNGRADE,
        /** Removes an installed package that nothing replaces. */
        REMOVE
    }

    /** One package that is added or removed. Immutable. */
    public static final class Action {
        private final Kind kind;
        private final RpmPackage pkg;
        private final List<RpmPackage> replaced;
        private final String reason;
        private final List<Link> chain;

        Action(Kind kind, RpmPackage pkg, List<RpmPackage> replaced, String reason, List<Link> chain) {
            this.kind = kind;
            this.pkg = pkg;
            this.replaced = List.copyOf(replaced);
            this.reason = reason;
            this.chain = List.copyOf(chain);
        }

        /** Returns what happens to the package. */
        public Kind kind() {
            return kind;
        }

        /** Returns the package that is added or, for a removal, the installed one. */
        public RpmPackage rpmPackage() {
            return pkg;
        }

        /** Returns the installed packages that this one replaces: its other version, and those that it obsoletes. */
        public List<RpmPackage> replaced() {
            return replaced;
        }

        /**
         * Returns why the action is needed: {@code requested}, {@code dependency} or {@code weak-dependency} and, for a
         * removal, also {@code dependent}, {@code conflict}, {@code unused} or {@code install-limit}. Later releases
         * may add values.
         */
        public String reason() {
            return reason;
        }

        /**
         * Returns the dependencies that explain the action. For an added package they lead to it, and for a dependent
         * package they lead from it to what it loses. The list is empty for a request.
         */
        public List<Link> chain() {
            return chain;
        }

        @Override
        public String toString() {
            return Json.word(kind) + " " + pkg
                    + (replaced.isEmpty()
                            ? ""
                            : ", replacing "
                                    + replaced.stream()
                                            .map(RpmPackage::toString)
                                            .collect(Collectors.joining(", ")));
        }
    }
}
