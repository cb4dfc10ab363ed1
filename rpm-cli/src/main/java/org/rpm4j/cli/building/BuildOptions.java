package org.rpm4j.cli.building;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.repositories.RepositoryLoadOptions;
import org.rpm4j.cli.repositories.RepositorySelectionOptions;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.Resolver;
import org.rpm4j.scheduler.Scheduler;
import picocli.CommandLine.Option;

/** The options of {@code build} that configure the scheduler. */
final class BuildOptions {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The output directory for built packages, logs and build state.")
    Path out = Path.of("");

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Run up to N builds and tests in parallel. The default is 1.")
    int jobs = 1;

    @Option(
            names = "--rebuild",
            paramLabel = "NAME",
            description = "Build this package even if it is up to date. May be repeated.")
    List<String> rebuild = new ArrayList<>();

    @Option(
            names = "--ignore",
            paramLabel = "NAME",
            description =
                    "Do not build this package, and do not let it block others. They use its last built packages or those of --upstream, if there are any. May be repeated.")
    List<String> ignore = new ArrayList<>();

    @Option(
            names = "--image",
            paramLabel = "FILE",
            description = "Also build the local packages that this Azure Linux image configuration lists.")
    List<Path> images = new ArrayList<>();

    @Option(
            names = "--extra-layers",
            paramLabel = "N",
            description = "Also build the packages that depend on the requested ones, up to N levels away. The"
                    + " default is 0.")
    int extraLayers;

    @Option(
            names = "--test",
            paramLabel = "NAME",
            description =
                    "Run this package's tests, unless they have passed and nothing has changed since. May be repeated.")
    List<String> test = new ArrayList<>();

    @Option(names = "--test-all", description = "Run the tests of every requested package.")
    boolean testAll;

    @Option(
            names = "--retest",
            paramLabel = "NAME",
            description = "Run this package's tests even if they have passed. May be repeated.")
    List<String> retest = new ArrayList<>();

    @Option(names = "--ignore-test", paramLabel = "NAME", description = "Skip this package's tests. May be repeated.")
    List<String> ignoreTests = new ArrayList<>();

    @Option(
            names = "--prebuilt",
            paramLabel = "FILE",
            description = "Treat the binary packages listed in FILE, by file name, as already built.")
    List<Path> prebuilt = new ArrayList<>();

    @Option(
            names = "--reserved",
            paramLabel = "FILE",
            description = "Fail if a build produces one of the binary packages listed in FILE by file name.")
    List<Path> reserved = new ArrayList<>();

    @Option(
            names = "--allow-reserved",
            description = "Report, but do not fail, when a build produces a package listed in --reserved.")
    boolean allowReserved;

    @Option(
            names = "--upstream",
            paramLabel = "SOURCE",
            description =
                    "Take build dependencies that are not built locally from this repository of binary packages. It also breaks, with a warning, the cycles that the sources do not declare. May be repeated.")
    List<String> upstream = new ArrayList<>();

    @Option(
            names = "--base-package",
            paramLabel = "NAME",
            description =
                    "Install this package, capability or @group in every build root, like mock's chroot_setup_cmd. If the run builds it or one of its dependencies, other builds use the new package. May be repeated.")
    List<String> basePackages = new ArrayList<>();

    @Option(
            names = "--delta",
            description = "Skip a build if an --upstream repository has its binary packages in the same"
                    + " version, and use those.")
    boolean deltas;

    @Option(
            names = "--upstream-for-loops",
            paramLabel = "same|any",
            description =
                    "Break dependency cycles with packages from --upstream: of the same version only"
                            + " ('same'), or of another version as a last resort ('any'). Base packages may always be of any version.")
    @Nullable
    LoopVersion loopVersion;

    @Option(
            names = "--assume-available",
            description = "Treat unresolved dependencies as satisfied, instead of blocking the builds that need them.")
    boolean assumeAvailable;

    @Option(
            names = "--trust-implicit",
            description = "Take generated provides, such as pkgconfig(x), from --upstream immediately. By"
                    + " default all other builds run first, in case one provides them.")
    boolean trustImplicit;

    @Option(
            names = "--arch",
            paramLabel = "ARCH",
            description = "Build for this architecture, and skip source packages that do not support it. The"
                    + " default is this machine's.")
    @Nullable
    String arch;

    @Option(
            names = "--bootstrap",
            description = "Build the packages of each dependency cycle a second time, against their own new binaries.")
    boolean bootstrap;

    @Option(
            names = "--follow-upstream",
            description = "Rebuild a package if an --upstream package in its build root has changed.")
    boolean followUpstream;

    @Option(
            names = "--image-base",
            paramLabel = "DIR",
            description = "Resolve the package lists of an --image configuration against this directory. The"
                    + " default is the directory of the configuration file.")
    @Nullable
    Path imageBase;

    @Option(names = "--no-cache", description = "Build packages even if they are up to date.")
    boolean noCache;

    @Option(
            names = "--max-cascade",
            paramLabel = "N",
            description = "Limit the rebuilds that one rebuild triggers to N levels of dependents. The default"
                    + " is no limit.")
    @Nullable
    Integer maxCascade;

    @Option(
            names = "--attempts",
            paramLabel = "N",
            description = "The maximum number of attempts for each build. The default is 1.")
    int attempts = 1;

    @Option(
            names = "--test-attempts",
            paramLabel = "N",
            description = "The maximum number of attempts for each test. The default is 1.")
    int testAttempts = 1;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "Stop a build or test attempt that runs longer than this. The default is no timeout.")
    @Nullable
    Integer timeout;

    @Option(names = "--stop-on-failure", description = "Start no new builds or tests after the first failure.")
    boolean stopOnFailure;

    enum LoopVersion {
        SAME,
        ANY
    }

    Scheduler.Builder builder(RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        if (upstream.isEmpty() && (deltas || loopVersion != null))
            throw new IllegalArgumentException("--delta and --upstream-for-loops need --upstream");
        if (imageBase != null && images.isEmpty()) throw new IllegalArgumentException("--image-base needs --image");
        Scheduler.Builder builder = Scheduler.builder(out)
                .jobs(jobs)
                .rebuild(rebuild)
                .basePackages(basePackages)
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
                .limits(loadOptions.limits.limits());
        for (Path image : images) builder.image(image, imageBase == null ? image.resolveSibling("") : imageBase);
        if (arch != null) builder.arch(arch);
        for (Path list : prebuilt) builder.prebuilt(TextFiles.readList(list));
        for (Path list : reserved) builder.reserved(TextFiles.readList(list));
        if (maxCascade != null) builder.maxCascade(maxCascade);
        if (timeout != null) builder.timeout(Duration.ofSeconds(timeout));
        if (!upstream.isEmpty())
            builder.upstream(Resolver.of(RepositorySelectionOptions.load(upstream, loadOptions, terminal)));
        return builder;
    }
}
