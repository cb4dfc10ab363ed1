package org.rpm4j.cli.common;

import java.io.IOException;
import org.rpm4j.input.RpmHostException;
import picocli.CommandLine.Option;

/**
 * The base class of the subcommands. {@link #run} returns the exit status: 0 for success and 1 for a negative result.
 * It throws for a usage error or unusable input, which gives status 2.
 */
public abstract class Subcommand {
    public static final int EXIT_OK = 0;
    public static final int EXIT_FAILED = 1;
    public static final int EXIT_ERROR = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public abstract int run(Terminal terminal) throws IOException;

    /**
     * Returns the exit status for a package that failed: 2 for an {@link RpmHostException}, which is no evidence
     * against the package, and otherwise 1.
     */
    public static int statusOf(Exception failure) {
        return failure instanceof RpmHostException || failure.getCause() instanceof RpmHostException
                ? EXIT_ERROR
                : EXIT_FAILED;
    }
}
