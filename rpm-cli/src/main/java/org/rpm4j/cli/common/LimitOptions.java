package org.rpm4j.cli.common;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rpm4j.input.Limits;
import picocli.CommandLine.Option;

/** The {@code --limit} option, which overrides the library's default {@link Limits}. */
public final class LimitOptions {
    @Option(
            names = "--limit",
            paramLabel = "NAME=N",
            description = "Set a resource limit, as in header-bytes=200M, stall-timeout=5 or threads=1. Sizes"
                    + " are in bytes, with an optional suffix K, M or G, and timeouts are in seconds. May be"
                    + " repeated.")
    Map<String, String> given = new LinkedHashMap<>();

    public Limits limits() {
        Limits limits = Limits.defaults();
        for (Map.Entry<String, String> limit : given.entrySet()) {
            long value = number(limit.getValue());
            limits = switch (limit.getKey()) {
                case "header-bytes" -> limits.withHeaderBytes(value);
                case "payload-bytes" -> limits.withPayloadBytes(value);
                case "decoder-bytes" -> limits.withDecoderBytes(value);
                case "metadata-bytes" -> limits.withMetadataBytes(value);
                case "metadata-ratio" -> limits.withMetadataRatio(value);
                case "solver-conflicts" -> limits.withSolverConflicts(value);
                case "threads" -> limits.withThreads((int) Math.min(value, Integer.MAX_VALUE));
                case "download-bytes" -> limits.withDownloadBytes(value);
                case "stall-timeout" -> limits.withStallTimeout(Duration.ofSeconds(value));
                case "download-timeout" -> limits.withDownloadTimeout(Duration.ofSeconds(value));
                default ->
                    throw new IllegalArgumentException("unknown limit '" + limit.getKey()
                            + "'; the limits are header-bytes, payload-bytes, decoder-bytes,"
                            + " metadata-bytes, metadata-ratio, solver-conflicts,"
                            + " threads, download-bytes, stall-timeout and download-timeout");
            };
        }
        return limits;
    }

    private static long number(String text) {
        Matcher matcher = Pattern.compile("([0-9]{1,15})|([0-9]{1,6})([KMG])").matcher(text.toUpperCase(Locale.ROOT));
        if (!matcher.matches())
            throw new IllegalArgumentException("'" + text + "' is not a limit; give a number, as in 500 or 64M");
        return matcher.group(1) != null
                ? Long.parseLong(text)
                : Long.parseLong(matcher.group(2)) << (10 * ("KMG".indexOf(matcher.group(3)) + 1));
    }
}
