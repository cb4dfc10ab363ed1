package org.rpm4j.cli;

import java.io.IOException;
import picocli.CommandLine.Option;

/** One command. Its status is 0 for yes and 1 for no; an exception means that the call or its input was unusable. */
abstract class Subcommand {
    static final int YES = 0;
    static final int NO = 1;
    static final int UNUSABLE = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    abstract int run(Terminal terminal) throws IOException;
}
