package org.rpm4j.cli;

import java.util.List;

/** The query format behind each of the flags that print fields. */
final class QueryTemplates {
    private QueryTemplates() {}

    /** Returns the template for a flag's long name; nothing for a flag that has none. */
    static String of(String flag) {
        return switch (flag) {
            case "info" -> info();
            case "scripts" ->
                script("PRETRANS", "pretrans")
                        + script("PREIN", "preinstall")
                        + script("POSTIN", "postinstall")
                        + script("PREUN", "preuninstall")
                        + script("POSTUN", "postuninstall")
                        + script("POSTTRANS", "posttrans")
                        + script("PREUNTRANS", "preuntrans")
                        + script("POSTUNTRANS", "postuntrans")
                        + script("VERIFYSCRIPT", "verify");
            case "triggers" -> triggers("trigger");
            case "filetriggers" -> triggers("filetrigger") + triggers("transfiletrigger");
            case "changelog" ->
                each("* " + tag("CHANGELOGTIME:day") + " " + tag("CHANGELOGNAME") + "\n" + tag("CHANGELOGTEXT")
                        + "\n\n");
            case "requires",
                    "provides",
                    "conflicts",
                    "obsoletes",
                    "recommends",
                    "suggests",
                    "supplements",
                    "enhances" -> each(tag(flag.substring(0, flag.length() - 1) + "nevrs") + "\n");
            default -> "";
        };
    }

    private static String info() {
        String signature = "(none)";
        for (String name : List.of("OPENPGP", "SIGPGP", "SIGGPG", "RSAHEADER", "DSAHEADER"))
            signature = when(name, tag(name + ":pgpsig"), signature);
        return row("Name", tag("NAME")) + optional("Epoch", "EPOCH") + row("Version", tag("VERSION"))
                + row("Release", tag("RELEASE")) + optional("DistTag", "DISTTAG")
                + row("Architecture", tag("ARCH"))
                + row("Install Date", when("INSTALLTIME", tag("INSTALLTIME:date"), "(not installed)"))
                + row("Group", tag("GROUP")) + row("Size", tag("LONGSIZE"))
                + when("LICENSE", row("License", tag("LICENSE")), "\n") + row("Signature", signature)
                + row("Source RPM", tag("SOURCERPM")) + row("Build Date", tag("BUILDTIME:date"))
                + row("Build Host", tag("BUILDHOST"))
                + when("PREFIXES", row("Relocations", each(tag("PREFIXES") + " ")), "")
                + optional("Packager", "PACKAGER") + optional("Vendor", "VENDOR")
                + optional("URL", "URL") + optional("Bug URL", "BUGURL") + row("Summary", tag("SUMMARY"))
                + "Description :\n" + tag("DESCRIPTION") + "\n";
    }

    private static String script(String body, String title) {
        String program = body + "PROG";
        String words = each(" " + tag(program));
        return when(
                body,
                title + " scriptlet" + when(program, " (using" + words + ")", "") + ":\n" + tag(body) + "\n",
                when(program, title + " program:" + words + "\n", ""));
    }

    private static String triggers(String family) {
        return each(family + tag(family + "type") + " scriptlet (using " + tag(family + "scriptprog") + ") -- "
                + tag(family + "conds") + "\n" + tag(family + "scripts") + "\n");
    }

    private static String optional(String label, String name) {
        return when(name, row(label, tag(name)), "");
    }

    private static String row(String label, String value) {
        return label + " ".repeat(12 - label.length()) + ": " + value + "\n";
    }

    private static String when(String name, String present, String absent) {
        return "%|" + name + "?{" + present + "}:{" + absent + "}|";
    }

    private static String each(String body) {
        return "[" + body + "]";
    }

    private static String tag(String name) {
        return "%{" + name + "}";
    }
}
