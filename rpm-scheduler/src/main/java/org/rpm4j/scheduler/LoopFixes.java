package org.rpm4j.scheduler;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.Resolver;
import org.rpm4j.scheduler.internal.graph.LoopOptions;
import org.rpm4j.scheduler.internal.graph.Node;

/**
 * The packages that {@link BuildGraph#makeAcyclic} may use in place of a local one to break a loop of builds.
 * Immutable; each {@code with} method returns a copy.
 */
public final class LoopFixes {
    private final Predicate<Node> isPrebuilt;
    private final @Nullable Resolver upstream;
    private final boolean anyVersion;

    private LoopFixes(Predicate<Node> isPrebuilt, @Nullable Resolver upstream, boolean anyVersion) {
        this.isPrebuilt = isPrebuilt;
        this.upstream = upstream;
        this.anyVersion = anyVersion;
    }

    /** Allows no replacements, so that only loops of run-time requirements can be broken. */
    public static LoopFixes none() {
        return new LoopFixes(build -> false, null, false);
    }

    /**
     * Allows the existing binaries of a source package, if the predicate accepts all its {@link BuildNode#rpms()
     * expected packages}.
     */
    public LoopFixes withPrebuilt(Predicate<String> rpmExists) {
        return new LoopFixes(build -> build.rpms.stream().allMatch(rpmExists), upstream, anyVersion);
    }

    /** Allows an upstream package of the same version where nothing is prebuilt. */
    public LoopFixes withUpstream(Resolver upstream) {
        return new LoopFixes(isPrebuilt, upstream, false);
    }

    /**
     * Allows an upstream package where nothing is prebuilt: of the same version if possible, and otherwise of any
     * version.
     */
    public LoopFixes withUpstreamOfAnyVersion(Resolver upstream) {
        return new LoopFixes(isPrebuilt, upstream, true);
    }

    LoopOptions options() {
        return new LoopOptions(isPrebuilt, upstream, anyVersion, (build, needed) -> false);
    }
}
