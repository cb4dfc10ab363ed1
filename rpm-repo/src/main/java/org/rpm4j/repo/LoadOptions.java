package org.rpm4j.repo;

import java.net.Proxy;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;

/** The settings of one load, fixed when it starts. */
record LoadOptions(
        String name,
        Limits limits,
        Repository.@Nullable SignatureCheck signature,
        @Nullable Path cache,
        @Nullable Proxy proxy,
        int attempts,
        Repository.Progress progress) {}
