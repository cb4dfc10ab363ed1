package org.rpm4j.examples;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rpm4j.repo.BuildOrder;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;

/**
 * Prints which packages must be rebuilt when a library changes, and in what order. Arguments: a repository with source
 * packages, and the name of the library.
 */
public final class PlanRebuild {
    private PlanRebuild() {}

    public static void main(String[] args) throws IOException {
        Resolver resolver = Resolver.of(List.of(Repository.open(Path.of(args[0]))));
        BuildOrder order = resolver.rebuildOrder(List.of(resolver.source(args[1])));
        order.waves().forEach(wave -> System.out.println("build " + wave));
        order.prebuilt().forEach(cut -> System.out.println("start from the existing binaries of " + cut.node()));
        order.problems().forEach(problem -> System.out.println("cannot build: " + problem));
    }
}
