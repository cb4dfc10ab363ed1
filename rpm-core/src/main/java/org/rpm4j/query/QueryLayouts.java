package org.rpm4j.query;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.metadata.FileInfo;

/**
 * The predefined output formats of rpm's query options. For example, {@code QueryLayouts.info().format(rpm)} returns
 * the text of {@code rpm -qi}. Dates are in UTC unless you call {@link QueryFormat#withZone}. Most of these methods
 * parse a template on each call, so reuse the result when you format many packages.
 *
 * @since 1.1
 */
public final class QueryLayouts {
    private QueryLayouts() {}

    /** Returns the layout of a plain {@code rpm -q}: name, version, release and architecture. */
    public static QueryFormat name() {
        return QueryFormat.parse("%{NVR}%{ARCHSUFFIX}\n");
    }

    /** Returns the layout of {@code rpm -qi}. It matches rpm 4, with an extra line for each additional signature. */
    public static QueryFormat info() {
        List<Token> tokens = new ArrayList<>(new TemplateParser(infoBeforeSignatures()).parse());
        tokens.add(new Token.Signatures());
        tokens.addAll(new TemplateParser(infoAfterSignatures()).parse());
        return new QueryFormat(List.copyOf(tokens), ZoneOffset.UTC, false);
    }

    /** Returns the layout of {@code rpm -ql}, for the files that match a filter such as {@code FileInfo::isConfig}. */
    public static QueryFormat files(Predicate<FileInfo> filter) {
        return new QueryFormat(List.of(new Token.Files(requireNonNull(filter), false)), ZoneOffset.UTC, false);
    }

    /** Returns the layout of {@code rpm -q --dump}, for the files that match a filter. */
    public static QueryFormat dump(Predicate<FileInfo> filter) {
        return new QueryFormat(List.of(new Token.Files(requireNonNull(filter), true)), ZoneOffset.UTC, false);
    }

    /** Returns the layout of {@code rpm -q --filesbypkg}. */
    public static QueryFormat filesByPackage() {
        return QueryFormat.parse(each("%-25{=NAME} " + tag("FILENAMES") + "\n"));
    }

    /** Returns the layout of {@code rpm -q --filecaps}. */
    public static QueryFormat fileCapabilities() {
        return QueryFormat.parse(each(tag("FILENAMES") + "\t" + when("FILECAPS", tag("FILECAPS"), "") + "\n"));
    }

    /** Returns the layout of {@code rpm -q --scripts}. */
    public static QueryFormat scripts() {
        return QueryFormat.parse(script("PRETRANS", "pretrans")
                + script("PREIN", "preinstall")
                + script("POSTIN", "postinstall")
                + script("PREUN", "preuninstall")
                + script("POSTUN", "postuninstall")
                + script("POSTTRANS", "posttrans")
                + script("PREUNTRANS", "preuntrans")
                + script("POSTUNTRANS", "postuntrans")
                + script("VERIFYSCRIPT", "verify"));
    }

    /** Returns the layout of {@code rpm -q --triggers}. */
    public static QueryFormat triggers() {
        return QueryFormat.parse(triggerTemplate("trigger"));
    }

    /** Returns the layout of {@code rpm -q --filetriggers}. */
    public static QueryFormat fileTriggers() {
        return QueryFormat.parse(triggerTemplate("filetrigger") + triggerTemplate("transfiletrigger"));
    }

    /** Returns the layout of {@code rpm -q --changelog}. */
    public static QueryFormat changelog() {
        return QueryFormat.parse(each(
                "* " + tag("CHANGELOGTIME:day") + " " + tag("CHANGELOGNAME") + "\n" + tag("CHANGELOGTEXT") + "\n\n"));
    }

    /**
     * Returns the layout of {@code rpm -q --requires}, {@code rpm -q --provides} or the option for another kind of
     * dependency.
     */
    public static QueryFormat dependencies(DependencyKind kind) {
        String stem = switch (kind) {
            case REQUIRES -> "REQUIRE";
            case PROVIDES -> "PROVIDE";
            case CONFLICTS -> "CONFLICT";
            case OBSOLETES -> "OBSOLETE";
            case RECOMMENDS -> "RECOMMEND";
            case SUGGESTS -> "SUGGEST";
            case SUPPLEMENTS -> "SUPPLEMENT";
            case ENHANCES -> "ENHANCE";
        };
        return QueryFormat.parse(
                each(when("VERBOSE", tag(stem + "FLAGS:deptype") + ": ", "") + tag(stem + "NEVRS") + "\n"));
    }

    /** Returns the layout of one line of {@code rpm -q --last}. */
    public static QueryFormat installTime() {
        return QueryFormat.parse(
                "%-45{NVRA} " + when("INSTALLTIME", tag("INSTALLTIME:date"), "(not installed)") + "\n");
    }

    /** Returns the layout of {@code rpm -q --xml}: every stored tag. */
    public static QueryFormat xml() {
        return QueryFormat.parse(each(tag("*:xml") + "\n"));
    }

    private static String infoBeforeSignatures() {
        return row("Name", tag("NAME")) + optional("Epoch", "EPOCH") + row("Version", tag("VERSION"))
                + row("Release", tag("RELEASE")) + optional("DistTag", "DISTTAG")
                + row("Architecture", tag("ARCH"))
                + row("Install Date", when("INSTALLTIME", tag("INSTALLTIME:date"), "(not installed)"))
                + row("Group", tag("GROUP")) + row("Size", tag("LONGSIZE"))
                + when("LICENSE", row("License", tag("LICENSE")), "\n") + "Signature   : ";
    }

    private static String infoAfterSignatures() {
        return "\n" + row("Source RPM", tag("SOURCERPM")) + row("Build Date", tag("BUILDTIME:date"))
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

    private static String triggerTemplate(String family) {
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
