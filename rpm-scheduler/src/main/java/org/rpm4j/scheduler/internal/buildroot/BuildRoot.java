package org.rpm4j.scheduler.internal.buildroot;

import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.buildroot.BuildRootSolver;

/**
 * The packages to install for one job.
 *
 * @param missing the requirements, of the job or of the members, that have no provider
 * @param fromUpstream the requirements, of the job or of local and prebuilt members, that upstream satisfies
 * @param edges the requirements among the members
 * @param conflict why the root cannot be used, or ""
 */
public record BuildRoot(
        List<Member> members,
        List<Dependency> missing,
        List<Dependency> fromUpstream,
        List<BuildRootSolver.Edge> edges,
        String conflict) {
    public static final BuildRoot EMPTY = new BuildRoot(List.of(), List.of(), List.of(), List.of(), "");

    public BuildRoot withConflict(String reason) {
        return new BuildRoot(members, missing, fromUpstream, edges, reason);
    }

    /**
     * One package of a build root.
     *
     * @param distance the number of run-time requirements between it and a build requirement, not counting those within
     *     one source package
     */
    public record Member(CandidatePackage candidate, int distance) {}

    public Stream<CandidatePackage> packages() {
        return members.stream().map(Member::candidate);
    }

    /** Returns the paths or URLs of the files to install, sorted. */
    public List<String> locations() {
        return packages()
                .map(CandidatePackage::location)
                .filter(location -> !location.isEmpty())
                .distinct()
                .sorted()
                .toList();
    }
}
