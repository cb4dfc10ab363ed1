package org.rpm4j.scheduler.internal;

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
public final class Settings {
    /** The value of {@link #cascade} for no limit. */
    public static final int UNBOUNDED = Integer.MAX_VALUE;

    public final Path output;
    public final List<String> build = new ArrayList<>();
    public final List<String> rebuild = new ArrayList<>();
    public final List<String> ignore = new ArrayList<>();
    public final List<String> test = new ArrayList<>();
    public final List<String> retest = new ArrayList<>();
    public final List<String> ignoreTests = new ArrayList<>();
    public final List<String> basePackages = new ArrayList<>();

    /** Each image configuration, with the directory that its package lists are relative to. */
    public final Map<Path, Path> images = new LinkedHashMap<>();

    public final List<String> prebuilt = new ArrayList<>();
    public final Set<String> reserved = new HashSet<>();
    public final Map<String, Duration> durations = new HashMap<>();

    @Nullable
    public Resolver upstream;

    @Nullable
    public Duration timeout;

    @Nullable
    public String arch;

    public Duration retryDelay = Duration.ofSeconds(1);
    public Limits limits = Limits.defaults();

    public int jobs = 1;
    public int attempts = 1;
    public int testAttempts = 1;
    public int cascade = UNBOUNDED;
    public int extraLayers;
    public boolean testAll;
    public boolean followUpstream;
    public boolean bootstrap;
    public boolean cache = true;
    public boolean stopOnFailure;
    public boolean assumeAvailable;
    public boolean trustImplicit;
    public boolean deltas;
    public boolean upstreamForLoops;
    public boolean anyVersionForLoops;
    public boolean allowReserved;

    public Settings(Path output) {
        this.output = output;
    }
}
