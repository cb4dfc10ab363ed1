package org.rpm4j.cli.packages;

import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.version.Evr;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Compare two versions with rpm's algorithm.",
            "Exit status: 0 if they are equal, 11 if A is newer, 12 if B is newer."
        },
        footer = {"", "Example:", "  rpm4j vercmp 1.0~rc1-1 1.0-1"})
public final class VercmpCommand extends Subcommand {
    private static final int FIRST_NEWER = 11;
    private static final int SECOND_NEWER = 12;

    @Parameters(index = "0", paramLabel = "A", description = "The first version, as [epoch:]version[-release].")
    String first = "";

    @Parameters(index = "1", paramLabel = "B", description = "The second version, as [epoch:]version[-release].")
    String second = "";

    @Override
    public int run(Terminal terminal) {
        int order = Evr.parse(first).compareTo(Evr.parse(second));
        terminal.println(first + (order == 0 ? " == " : order > 0 ? " > " : " < ") + second);
        return order == 0 ? EXIT_OK : order > 0 ? FIRST_NEWER : SECOND_NEWER;
    }
}
