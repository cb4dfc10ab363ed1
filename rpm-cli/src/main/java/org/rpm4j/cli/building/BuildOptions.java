package org.rpm4j.cli.building;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.repositories.Loading;
import org.rpm4j.cli.repositories.RepositoryChoice;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.Resolver;
import org.rpm4j.scheduler.Scheduler;
import picocli.CommandLine.Option;

/** The flags of {@code build} that set up its scheduler. */
final class BuildOptions {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for packages, logs and state.")
    Path out = Path.of("");

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "How many jobs run at once. The default is 1.")
    int jobs = 1;

    @Option(names = "--rebuild", paramLabel = "NAME", description = "Build this even if it is up to date.")
    List<String> rebuild = new ArrayList<>();

    @Option(names = "--ignore", paramLabel = "NAME", description = "Take this as built, with no work and no files.")
    List<String> ignore = new ArrayList<>();

    @Option(
            names = "--image",
            paramLabel = "FILE",
            description = "Also build the local packages of this image configuration.")
    List<Path> images = new ArrayList<>();

    @Option(
            names = "--extra-layers",
            paramLabel = "N",
            description = "Also build what needs the names, this many packages outwards.")
    int extraLayers;

    @Option(names = "--test", paramLabel = "NAME", description = "Test this, unless it is up to date.")
    List<String> test = new ArrayList<>();

    @Option(names = "--test-all", description = "Test all that is asked for.")
    boolean testAll;

    @Option(names = "--retest", paramLabel = "NAME", description = "Test this even if it is up to date.")
    List<String> retest = new ArrayList<>();

    @Option(names = "--ignore-test", paramLabel = "NAME", description = "Skip the tests of this.")
    List<String> ignoreTests = new ArrayList<>();

    @Option(
            names = "--prebuilt",
            paramLabel = "FILE",
            description = "A list of the file names of packages that already exist.")
    List<Path> prebuilt = new ArrayList<>();

    @Option(
            names = "--reserved",
            paramLabel = "FILE",
            description = "A list of the file names that no build should make.")
    List<Path> reserved = new ArrayList<>();

    @Option(names = "--allow-reserved", description = "Do not fail if a reserved file is built.")
    boolean allowReserved;

    @Option(
            names = "--upstream",
            paramLabel = "SOURCE",
            description = "A repository of binary packages, for what is not built here.")
    List<String> upstream = new ArrayList<>();

    @Option(names = "--delta", description = "Take upstream's binaries of the same version in place of building.")
    boolean deltas;

    @Option(
            names = "--upstream-for-loops",
            paramLabel = "same|any",
            description = "Break loops with upstream packages of the same version, or of any.")
    @Nullable
    LoopVersion loopVersion;

    @Option(names = "--assume-available", description = "Take what stays unresolved as given.")
    boolean assumeAvailable;

    @Option(
            names = "--trust-implicit",
            description = "Take names such as pkgconfig(x) from upstream at once, without first building all else.")
    boolean trustImplicit;

    @Option(
            names = "--arch",
            paramLabel = "ARCH",
            description = "Leave out the sources for other architectures. The default is this machine's.")
    @Nullable
    String arch;

    @Option(names = "--bootstrap", description = "Build each loop once more, against its own new packages.")
    boolean bootstrap;

    @Option(
            names = "--follow-upstream",
            description = "Rebuild what was built with an upstream package that has changed.")
    boolean followUpstream;

    @Option(
            names = "--image-base",
            paramLabel = "DIR",
            description = "The folder that an image's package lists are relative to. The default is its own.")
    @Nullable
    Path imageBase;

    @Option(names = "--no-cache", description = "Build even what is up to date.")
    boolean noCache;

    @Option(
            names = "--max-cascade",
            paramLabel = "N",
            description = "How many packages outwards a rebuild causes others. The default is no limit.")
    @Nullable
    Integer maxCascade;

    @Option(names = "--attempts", paramLabel = "N", description = "How often a build is tried in all.")
    int attempts = 1;

    @Option(names = "--test-attempts", paramLabel = "N", description = "How often a test is tried in all.")
    int testAttempts = 1;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "End an attempt that takes longer.")
    @Nullable
    Integer timeout;

    @Option(names = "--stop-on-failure", description = "Start nothing new after a failure.")
    boolean stopOnFailure;

    enum LoopVersion {
        SAME,
        ANY
    }

    Scheduler.Builder builder(Loading loading, Terminal terminal) throws IOException {
        if (upstream.isEmpty() && (deltas || loopVersion != null))
            throw new IllegalArgumentException("--delta and --upstream-for-loops need --upstream");
        if (imageBase != null && images.isEmpty()) throw new IllegalArgumentException("--image-base needs --image");
        Scheduler.Builder builder = Scheduler.builder(out)
                .jobs(jobs)
                .rebuild(rebuild)
                .ignore(ignore)
                .extraLayers(extraLayers)
                .test(test)
                .testAll(testAll)
                .retest(retest)
                .ignoreTests(ignoreTests)
                .deltas(deltas)
                .upstreamForLoops(loopVersion != null)
                .anyVersionForLoops(loopVersion == LoopVersion.ANY)
                .allowReserved(allowReserved)
                .assumeAvailable(assumeAvailable)
                .trustImplicit(trustImplicit)
                .useCache(!noCache)
                .bootstrap(bootstrap)
                .followUpstream(followUpstream)
                .attempts(attempts)
                .testAttempts(testAttempts)
                .stopOnFailure(stopOnFailure)
                .limits(loading.limits.limits());
        for (Path image : images) builder.image(image, imageBase == null ? image.resolveSibling("") : imageBase);
        if (arch != null) builder.arch(arch);
        for (Path list : prebuilt) builder.prebuilt(TextFiles.readList(list));
        for (Path list : reserved) builder.reserved(TextFiles.readList(list));
        if (maxCascade != null) builder.maxCascade(maxCascade);
        if (timeout != null) builder.timeout(Duration.ofSeconds(timeout));
        if (!upstream.isEmpty()) builder.upstream(Resolver.of(RepositoryChoice.load(upstream, loading, terminal)));
        return builder;
    }
}
