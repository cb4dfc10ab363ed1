package org.rpm4j.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.scheduler.BuildReport;
import org.rpm4j.scheduler.Scheduler;

/** Plans a whole distribution from its specs.json: reads it, breaks its loops and orders every build. */
@State(Scope.Benchmark)
public class SchedulerBench {
    @Param("")
    public String specs = "";

    @Param("")
    public String prebuilt = "";

    private List<String> existing = List.of();

    static void report(Inputs inputs, Table table) throws Exception {
        Path specs = inputs.given("specs").isPresent()
                ? inputs.given("specs").get()
                : Specs.generate(inputs.scratch.resolve("specs.json"));
        Path prebuilt = inputs.given("prebuilt").isPresent()
                ? inputs.given("prebuilt").get()
                : Files.createFile(inputs.scratch.resolve("prebuilt"));
        Jmh once = new Jmh(SchedulerBench.class, Map.of("specs", specs, "prebuilt", prebuilt));
        Jmh.Score plan = once.score("plan");
        table.within("Plan every build of specs.json", plan.nanos(), "parsing its JSON", once.nanos("parse"), 0);
        Jmh tenfold = new Jmh(
                SchedulerBench.class,
                Map.of(
                        "specs",
                        Specs.tenfold(specs, inputs.scratch.resolve("specs10.json")),
                        "prebuilt",
                        Specs.tenfoldList(prebuilt, inputs.scratch.resolve("prebuilt10"))));
        Jmh.Score large = tenfold.score("plan");
        table.within("Plan ten times as many", large.nanos(), "the plan above", plan.nanos(), 0);
        table.atMost("Allocated for it, relative to the plan above", large.bytes() / plan.bytes(), 12, "times");
        new Simulation(BuildGraph.readSpecs(specs), Files.readAllLines(prebuilt), inputs.scratch.resolve("out"))
                .report(table);
    }

    @Setup
    public void read() throws IOException {
        existing = Files.readAllLines(Path.of(prebuilt));
    }

    @Benchmark
    public Object plan() throws IOException {
        BuildReport report = Scheduler.builder(Path.of(specs + ".out"))
                .prebuilt(existing)
                .assumeAvailable(true)
                .build()
                .dryRun(BuildGraph.readSpecs(Path.of(specs)));
        if (!report.isSuccessful()) throw new IllegalStateException("not all can be built: " + report.loops());
        return report;
    }

    /** Streams through the tokens and decodes each string, and builds nothing. */
    @Benchmark
    public long parse() throws IOException {
        long characters = 0;
        try (JsonParser json = new JsonFactory().createParser(new File(specs))) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.VALUE_STRING)
                    characters += json.getText().length();
            }
        }
        return characters;
    }
}
