package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.TextFiles;

/** The text and interpreter of a scriptlet or trigger. */
record ScriptText(String body, List<String> interpreter) {
    private static final List<String> SHELL = List.of("/bin/sh");

    private static final int MAX_BYTES = 16 << 20;

    static ScriptText shell(String body) {
        return new ScriptText(body, SHELL);
    }

    /** Takes the text from a file, unfiltered, or from the POM. Without an interpreter, a {@code #!} line names one. */
    static ScriptText of(String what, @Nullable File file, String text, String interpreter) throws IOException {
        if (file != null && !text.isEmpty())
            throw new IllegalArgumentException(what + " has both a <file> and a <text>");
        if (file == null && text.isEmpty() && interpreter.isEmpty())
            throw new IllegalArgumentException(what + " needs a <file> or a <text>");
        // A checkout on Windows has carriage returns, which the shell would take for part of each command.
        String body = (file == null ? text : TextFiles.decode(TextFiles.readAtMost(file.toPath(), MAX_BYTES)))
                .replace("\r\n", "\n");
        String program = interpreter.isEmpty() && body.startsWith("#!")
                ? body.lines().findFirst().orElseThrow().substring(2)
                : interpreter;
        if (program.isBlank()) return shell(body);
        return new ScriptText(
                body,
                program.strip().matches("(?i)<?lua>?")
                        ? List.of("<lua>")
                        : List.of(program.strip().split("\\s+", -1)));
    }

    /** Joins two scripts of one phase. A script for /bin/sh also runs in bash. */
    ScriptText followedBy(ScriptText next) {
        boolean bash = Stream.of(this, next)
                .allMatch(
                        script -> String.join(" ", script.interpreter).matches("(/usr)?/bin/(env )?(ba)?sh( -\\w+)*"));
        if (!bash && !interpreter.equals(next.interpreter))
            throw new IllegalArgumentException(
                    "two scriptlets of one phase, counting those of a <service>, have different interpreters: "
                            + interpreter + " and " + next.interpreter);
        return new ScriptText(
                body.stripTrailing() + "\n" + next.body, interpreter.equals(SHELL) ? next.interpreter : interpreter);
    }

    String[] words() {
        return interpreter.toArray(String[]::new);
    }
}
