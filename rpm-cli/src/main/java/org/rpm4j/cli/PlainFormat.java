package org.rpm4j.cli;

import picocli.CommandLine.Option;

/** The choice of format for an answer that is not a graph. */
final class PlainFormat {
    enum Format {
        TEXT,
        JSON
    }

    @Option(names = "--format", paramLabel = "FORMAT", description = "text or json.")
    Format format = Format.TEXT;

    boolean isJson() {
        return format == Format.JSON;
    }
}
