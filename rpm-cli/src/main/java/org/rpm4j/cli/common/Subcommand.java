package org.rpm4j.cli.common;

import java.io.IOException;
import org.rpm4j.input.RpmHostException;
import picocli.CommandLine.Option;

/** One command. Its status is 0 for yes and 1 for no; an exception means that the call or its input was unusable. */
public abstract class Subcommand {
    public static final int YES = 0;
    public static final int NO = 1;
    public static final int UNUSABLE = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public abstract int run(Terminal terminal) throws IOException;

    /**
     * Returns the status for a package that failed. A failure of the host says nothing about the package, so it is not
     * a "no".
     */
    public static int statusOf(Exception failure) {
        return failure instanceof RpmHostException || failure.getCause() instanceof RpmHostException ? UNUSABLE : NO;
    }
}
