package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;

/** Measures scaling, by running each workload at its usual size and at ten times that size. */
@State(Scope.Benchmark)
public class ScaleBench {
    @Param("")
    public String input = "";

    @Param("0")
    public int size;

    static void report(Inputs inputs, Table table) throws Exception {
        compare(table, "header", "a header of 200,000 files", ScaleBench::makeHeader, 20_000, inputs);
        compare(table, "repository", "a repository of 170,000 packages", ScaleBench::makeRepository, 17_000, inputs);
        compare(table, "directory", "a directory of 50,000 packages", ScaleBench::makeFolder, 5000, inputs);
        compare(table, "graph", "a graph of ten million edges", (size, directory) -> directory, 1_000_000, inputs);
    }

    @FunctionalInterface
    private interface InputGenerator {
        Path make(int size, Path directory) throws IOException;
    }

    private static void compare(Table table, String method, String what, InputGenerator maker, int usual, Inputs inputs)
            throws Exception {
        double[] nanos = new double[2];
        double[] kept = new double[2];
        for (int i = 0; i < 2; i++) {
            ScaleBench work = new ScaleBench();
            work.size = i == 0 ? usual : 10 * usual;
            work.input = maker.make(work.size, Files.createDirectory(inputs.scratch.resolve(method + i)))
                    .toString();
            nanos[i] = new Jmh(ScaleBench.class, Map.of("input", work.input, "size", work.size)).nanos(method);
            Callable<?> call = () -> ScaleBench.class.getMethod(method).invoke(work);
            call.call();
            kept[i] = Heap.keptBy(call);
        }
        table.within("Time for " + what, nanos[1], "a tenth of it", nanos[0], 0);
        table.atMost("Heap kept for it, relative to a tenth", kept[1] / kept[0], 12, "times");
    }

    private static Path makeHeader(int files, Path directory) throws IOException {
        return TestPackage.named("a")
                .files(IntStream.range(0, files)
                        .mapToObj(i -> TestFile.regular("/usr/d" + (i / 20) + "/f" + i, ""))
                        .toArray(TestFile[]::new))
                .writeTo(directory);
    }

    /** Opens a package and decodes every file. */
    @Benchmark
    public Object header() throws IOException {
        try (RpmFile rpm = RpmFile.open(Path.of(input))) {
            return List.of(
                    rpm,
                    rpm.files().stream()
                            .mapToLong(file -> file.path().length()
                                    + file.size()
                                    + file.digest().hashCode())
                            .sum());
        }
    }

    private static Path makeRepository(int packages, Path directory) throws IOException {
        return TestRepo.generated(packages * 5 / 6).writeTo(directory);
    }

    /** Loads and indexes a repository, and resolves one package. */
    @Benchmark
    public Object repository() throws IOException {
        Resolver resolver = Resolver.of(List.of(Repository.open(Path.of(input))));
        return List.of(resolver, resolver.install("p10000"));
    }

    private static Path makeFolder(int packages, Path directory) throws IOException {
        for (int i = 0; i < packages; i++) TestPackage.named("p" + i).writeTo(directory);
        return directory;
    }

    /** Scans a directory. */
    @Benchmark
    public Object directory() throws IOException {
        return RpmFolder.scan(Path.of(input));
    }

    /** Builds a graph with ten random edges for each node, and orders it. */
    @Benchmark
    public Object graph() {
        List<Integer> nodes = IntStream.range(0, size / 10).boxed().toList();
        PkgGraph.Builder<Integer> builder = PkgGraph.builder();
        nodes.forEach(builder::addNode);
        SplittableRandom random = new SplittableRandom(1);
        for (int from = 1; from < nodes.size(); from++) {
            for (int i = 0; i < 10; i++) builder.addEdge(nodes.get(from), nodes.get(random.nextInt(from)));
        }
        PkgGraph<Integer> graph = builder.build();
        return List.of(graph, graph.topologicalOrder());
    }
}
