package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;

/** Loads a repository, and resolves each of its binary packages by itself. */
@State(Scope.Benchmark)
public class RepoBench {
    @Param("")
    public String primary = "";

    @Param("")
    public String cache = "";

    private List<Repository> loaded = List.of();

    static void report(Inputs inputs, Table table) throws Exception {
        Path primary = inputs.primary();
        Jmh jmh = new Jmh(RepoBench.class, Map.of("primary", primary, "cache", inputs.scratch.resolve("cache")));
        Optional<String[]> libsolv = ExternalTools.run(
                        "/usr/bin/python3", ExternalTools.resource("libsolv.py", inputs.scratch), primary)
                .map(line -> line.split(" ", -1));
        IntFunction<OptionalDouble> peer = column -> libsolv.stream()
                .mapToDouble(figures -> Double.parseDouble(figures[column]))
                .findFirst();
        table.faster(
                "Load and index the repository, on three threads",
                jmh.nanos("load"),
                "libsolv, on one",
                peer.apply(0),
                2);
        table.alone("The same from the cache's index, on one thread", jmh.nanos("loadFromCache"));
        table.faster("Resolve every package, one at a time", jmh.nanos("resolve"), "libsolv", peer.apply(1), 4);
        table.faster("Resolve and order every package", jmh.nanos("resolveAndOrder"), "libsolv", peer.apply(2), 0);
        table.atMost(
                "Heap kept by repository and resolver, after use",
                Heap.keptBy(() -> {
                            Resolver resolver = Resolver.of(List.of(Repository.open(primary)));
                            resolver.check();
                            return resolver;
                        })
                        / 1e6,
                40,
                "MB");
    }

    @Setup
    public void open() throws IOException {
        loaded = List.of(Repository.open(Path.of(primary)));
    }

    @Benchmark
    public Object load() throws IOException {
        return indexed(List.of(Repository.open(Path.of(primary))));
    }

    @Benchmark
    public Object loadFromCache() throws IOException {
        return indexed(List.of(Repository.loader().cache(Path.of(cache)).open(Path.of(primary))));
    }

    /** Looks one name up, since the table of provides is built on first use. */
    static Resolver indexed(List<Repository> repositories) {
        Resolver resolver = Resolver.of(repositories);
        resolver.providers(Dependency.named("any"));
        return resolver;
    }

    @Benchmark
    public long resolve() {
        return resolveEach(answer -> answer.links().size());
    }

    @Benchmark
    public long resolveAndOrder() {
        return resolveEach(answer -> answer.packages().size());
    }

    /** Starts from a new resolver, so that compiling the rules is counted. */
    private long resolveEach(ToIntFunction<Resolution> use) {
        Resolver resolver = Resolver.of(loaded);
        long total = 0;
        for (RpmPackage member : resolver.packages()) {
            if (!member.isSource()) total += use.applyAsInt(resolver.installPackages(List.of(member)));
        }
        return total;
    }
}
