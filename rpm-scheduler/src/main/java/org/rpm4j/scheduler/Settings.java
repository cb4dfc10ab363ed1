package org.rpm4j.scheduler;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.Resolver;

/** The options of a scheduler. Its builder sets them, and they do not change afterwards. */
final class Settings {
    /** The value of {@link #cascade} for no limit. */
    static final int UNBOUNDED = Integer.MAX_VALUE;

    final Path output;
    final List<String> build = new ArrayList<>();
    final List<String> rebuild = new ArrayList<>();
    final List<String> ignore = new ArrayList<>();
    final List<String> test = new ArrayList<>();
    final List<String> retest = new ArrayList<>();
    final List<String> ignoreTests = new ArrayList<>();

    /** Each image configuration, with the directory that its package lists are relative to. */
    final Map<Path, Path> images = new LinkedHashMap<>();

    final List<String> prebuilt = new ArrayList<>();
    final Set<String> reserved = new HashSet<>();
    final Map<String, Duration> durations = new HashMap<>();

    @Nullable
    Resolver upstream;

    @Nullable
    Duration timeout;

    @Nullable
    String arch;

    Duration retryDelay = Duration.ofSeconds(1);
    Limits limits = Limits.defaults();

    int jobs = 1;
    int attempts = 1;
    int testAttempts = 1;
    int cascade = UNBOUNDED;
    int extraLayers;
    boolean testAll;
    boolean followUpstream;
    boolean bootstrap;
    boolean cache = true;
    boolean stopOnFailure;
    boolean assumeAvailable;
    boolean trustImplicit;
    boolean deltas;
    boolean upstreamForLoops;
    boolean anyVersionForLoops;
    boolean allowReserved;

    Settings(Path output) {
        this.output = output;
    }
}
