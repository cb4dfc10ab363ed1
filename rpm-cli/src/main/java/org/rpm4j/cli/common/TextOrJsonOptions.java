package org.rpm4j.cli.common;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --format} and {@code --json} options of commands that print either text or JSON. */
public final class TextOrJsonOptions {
    enum Format {
        TEXT,
        JSON
    }

    @Option(names = "--format", paramLabel = "text|json", description = "The output format. The default is text.")
    @Nullable
    Format format;

    @Option(names = "--json", description = "Print JSON, one object per line. Short for --format json.")
    boolean json;

    public boolean isJson() {
        if (json && format == Format.TEXT)
            throw new IllegalArgumentException("--json and --format text cannot be used together");
        return json || format == Format.JSON;
    }
}
