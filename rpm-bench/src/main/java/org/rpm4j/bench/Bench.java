package org.rpm4j.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the suites that the arguments name, or all, and prints a table of ratios. */
public final class Bench {
    private Bench() {}

    /** One group of comparisons. */
    @FunctionalInterface
    interface Suite {
        void run(Inputs inputs, Table table) throws Exception;
    }

    public static void main(String[] args) throws Exception {
        Map<String, Suite> suites = new LinkedHashMap<>();
        suites.put("open", OpenBench::report);
        suites.put("versions", VersionBench::report);
        suites.put("verify", VerifyBench::report);
        suites.put("payload", PayloadBench::report);
        suites.put("write", WriteBench::report);
        suites.put("repo", RepoBench::report);
        suites.put("installed", InstalledBench::report);
        suites.put("plan", PlanBench::report);
        suites.put("graph", GraphBench::report);
        suites.put("scheduler", SchedulerBench::report);
        suites.put("catalog", CatalogBench::report);
        suites.put("command", CommandBench::report);
        suites.put("scale", ScaleBench::report);
        suites.put("distribution", JobsBench::distribution);
        suites.put("package-jobs", JobsBench::packages);
        suites.put("large-payloads", JobsBench::largePayloads);
        suites.put("repository-jobs", JobsBench::resolving);
        suites.put("image", JobsBench::images);
        List<String> chosen = new ArrayList<>();
        Map<String, Path> given = new HashMap<>();
        for (Iterator<String> words = List.of(args).iterator(); words.hasNext(); ) {
            String word = words.next();
            if (word.startsWith("--") && Inputs.NAMES.contains(word.substring(2)) && words.hasNext()) {
                given.put(word.substring(2), Path.of(words.next()).toAbsolutePath());
            } else if (suites.containsKey(word)) {
                chosen.add(word);
            } else {
                System.err.println("usage: rpm-bench/run [--INPUT PATH]... [SUITE]...\ninputs: " + Inputs.NAMES
                        + "\nsuites: " + suites.keySet());
                System.exit(2);
            }
        }
        Table table = new Table();
        try (Inputs inputs = new Inputs(given)) {
            for (Map.Entry<String, Suite> suite : suites.entrySet()) {
                if (chosen.isEmpty() || chosen.contains(suite.getKey()))
                    suite.getValue().run(inputs, table);
            }
        }
        System.out.print(table);
    }
}
