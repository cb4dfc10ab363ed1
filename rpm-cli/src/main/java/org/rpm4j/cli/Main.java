package org.rpm4j.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.http.ProxyEnvironment;
import org.rpm4j.internal.io.Failures;

/** The entry point of {@code rpm4j}. Reports each failure as one line on standard error and an exit status. */
public final class Main {
    private static final int CLOSED_PIPE = 141;

    private Main() {}

    /**
     * Runs the command and exits. The launcher script sets {@code rpm4j.tty.out} and {@code rpm4j.tty.err}, because
     * Java 17 cannot detect which output streams are terminals.
     */
    public static void main(String[] args) {
        System.setProperty(ProxyEnvironment.PROPERTY, "true");
        System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
        int status = run(
                new Terminal(
                        new FileOutputStream(FileDescriptor.out),
                        Boolean.getBoolean("rpm4j.tty.out"),
                        new FileOutputStream(FileDescriptor.err),
                        Boolean.getBoolean("rpm4j.tty.err")),
                args);
        Signals.FINISHED.countDown();
        System.exit(status);
    }

    static int run(Terminal terminal, String... args) {
        try {
            int status = runReporting(terminal, RpmStyleArguments.withCommand(args));
            terminal.endProgress();
            terminal.flush();
            return status;
        } catch (Terminal.OutputException e) {
            if (e.isClosedPipe()) return CLOSED_PIPE;
            terminal.warn("cannot write the output: " + e.getMessage());
            return Subcommand.EXIT_ERROR;
        }
    }

    private static int runReporting(Terminal terminal, String[] args) {
        try {
            return Commands.run(terminal, args);
        } catch (IOException e) {
            terminal.warn(Failures.describe(e));
        } catch (UncheckedIOException e) {
            terminal.warn(Failures.describe(Failures.unwrap(e)));
        } catch (IllegalArgumentException | IllegalStateException e) {
            terminal.warn(Failures.reason(e));
        } catch (OutOfMemoryError e) {
            terminal.warn("out of memory; raise the Java heap size, as in RPM4J_OPTS=-Xmx4g");
        }
        return Subcommand.EXIT_ERROR;
    }
}
