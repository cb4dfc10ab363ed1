package org.rpm4j.cli;

import java.util.List;
import java.util.stream.Stream;

/** Maps rpm-style command lines, such as {@code -qpi} or {@code -K}, to the equivalent subcommand. */
final class RpmStyleArguments {
    private RpmStyleArguments() {}

    /** Returns the arguments with a subcommand prepended if rpm's options imply one, and otherwise unchanged. */
    static String[] withCommand(String[] args) {
        if (args.length == 0 || !args[0].startsWith("-")) return args;
        for (String word : args) {
            boolean letters = word.startsWith("-") && !word.startsWith("--");
            if (word.equals("--query") || word.equals("--querytags") || (letters && word.contains("q")))
                return prepend("query", args);
            if (word.equals("--checksig")
                    || word.equals("--verify")
                    || (letters && word.contains("K"))
                    || (letters && word.contains("V") && !List.of(args).equals(List.of("-V"))))
                return prepend("verify", args);
        }
        return args;
    }

    private static String[] prepend(String command, String[] args) {
        return Stream.concat(Stream.of(command), Stream.of(args)).toArray(String[]::new);
    }
}
